//! Who is answered, and how much they may ask at once.

use std::{sync::Arc, time::Duration};

use axum::{
    Router,
    body::to_bytes,
    extract::{Query, Request, State},
    http::{HeaderMap, Method, StatusCode, header},
    response::{IntoResponse, Response},
};
use nen::ErrorKind;
use tokio::sync::Semaphore;

use crate::{
    api::{self, MAX_UPLOAD},
    assets,
};

const JOBS: usize = 2;
/// Requests beyond the jobs wait with their uploads unread, up to this many in all.
const ADMITTED: usize = 32;
const UPLOAD_TIME: Duration = Duration::from_secs(60);
const POLICY: &str =
    "default-src 'self'; img-src 'self' blob: data:; frame-ancestors 'none'; form-action 'none'";

struct Gate {
    port: u16,
    jobs: Arc<Semaphore>,
    admitted: Semaphore,
}

type Refusal = (StatusCode, String);

pub(crate) fn router(port: u16) -> Router {
    let gate =
        Gate { port, jobs: Arc::new(Semaphore::new(JOBS)), admitted: Semaphore::new(ADMITTED) };
    Router::new().fallback(answer).with_state(Arc::new(gate))
}

async fn answer(State(gate): State<Arc<Gate>>, request: Request) -> Response {
    let always = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    let reply =
        gate.serve(request).await.map(|(kind, body)| ([(header::CONTENT_TYPE, kind)], body));
    (always, reply).into_response()
}

impl Gate {
    /// Another site can make a browser send requests here, by this address or by a name of its own.
    fn is_own_page(&self, headers: &HeaderMap) -> bool {
        let is_here = |host: &str| {
            let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
            ["127.0.0.1", "localhost"].contains(&name) && port.parse() == Ok(self.port)
        };
        let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or_default());
        text(header::HOST).is_some_and(is_here)
            && text(header::ORIGIN)
                .is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_here))
    }

    async fn serve(&self, request: Request) -> Result<api::Reply, Refusal> {
        let (head, body) = request.into_parts();
        let refuse = |status: StatusCode, why: &str| (status, why.to_owned());
        if !self.is_own_page(&head.headers) {
            return Err(refuse(StatusCode::FORBIDDEN, "this server answers only its own page"));
        }
        let missing = || refuse(StatusCode::NOT_FOUND, "there is nothing here");
        if head.method == Method::GET || head.method == Method::HEAD {
            return assets::find(head.uri.path())
                .map(|(kind, text)| (kind, text.into()))
                .ok_or_else(missing);
        }
        let job = api::find(head.uri.path())
            .filter(|_| head.method == Method::POST)
            .ok_or_else(missing)?;
        let Query(options) = Query::try_from_uri(&head.uri)
            .map_err(|error| refuse(StatusCode::BAD_REQUEST, &error.body_text()))?;

        let too_large = || {
            refuse(
                StatusCode::PAYLOAD_TOO_LARGE,
                &format!("an upload is at most {} MiB", MAX_UPLOAD >> 20),
            )
        };
        let announced = head
            .headers
            .get(header::CONTENT_LENGTH)
            .and_then(|value| value.to_str().ok()?.parse::<u64>().ok());
        if announced > Some(MAX_UPLOAD as u64) {
            return Err(too_large());
        }
        let busy =
            || refuse(StatusCode::SERVICE_UNAVAILABLE, "too many jobs are waiting; try again");
        let _admitted = self.admitted.try_acquire().map_err(|_| busy())?;
        let turn = Arc::clone(&self.jobs).acquire_owned().await.map_err(|_| busy())?;
        let upload = tokio::time::timeout(UPLOAD_TIME, to_bytes(body, MAX_UPLOAD)).await;
        let upload = upload
            .map_err(|_| refuse(StatusCode::REQUEST_TIMEOUT, "the upload took too long"))?
            .map_err(|_| too_large())?;

        // The job keeps its turn until it ends, even if the browser has gone.
        let outcome = tokio::task::spawn_blocking(move || (job(&options, &upload), turn).0).await;
        outcome.map_err(|_| refuse(StatusCode::INTERNAL_SERVER_ERROR, "the job failed"))?.map_err(
            |error| match error.kind() {
                ErrorKind::LimitExceeded => (StatusCode::PAYLOAD_TOO_LARGE, error.to_string()),
                _ => (StatusCode::UNPROCESSABLE_ENTITY, error.to_string()),
            },
        )
    }
}
