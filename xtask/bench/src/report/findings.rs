//! Which of nen's codecs wins where, in sentences made from the figures.

use super::{
    markdown::{count, figure, list},
    record::Kind,
    standings::{DIRECTIONS, Direction, Standings, Total},
};
use crate::names::is_reference;

/// The speeds, in MB/s, at which a set's winner is named.
const SPEED_CLASSES: [u64; 3] = [10, 100, 1000];
/// Speed at a lower ratio than this is that of copying, and wins nothing.
const LEAST_RATIO: f64 = 1.2;

pub(super) fn finding(set: &Standings<'_>) -> Option<String> {
    let smallest = set.ours().next()?;
    let mut text = format!("`{}` is smallest", smallest.codec);
    if !set.absences.is_empty() {
        text += " of those measured";
    }
    if set.sources.len() > 1 && smallest.wins > 0 {
        text += &format!(", and unbeaten on {} of {} files", smallest.wins, set.sources.len());
    }
    text += &format!(
        ". At {} MB/s it has ratio {}",
        figure(slower_speed(smallest)),
        ratio(set, smallest)
    );
    if let Some(reference) = set.totals.iter().find(|total| is_reference(total.codec)) {
        let share = smallest.compressed as f64 / reference.compressed as f64;
        let comparison = match 100.0 * (share - 1.0) {
            percent if percent.abs() < 0.05 => "the size of".to_owned(),
            percent if percent < 0.0 => format!("{:.1}% smaller than", -percent),
            percent => format!("{percent:.1}% larger than"),
        };
        text += &format!(", {comparison} the best reference, `{}`", reference.codec);
    }
    text += ".";
    let winners = faster_winners(set, smallest);
    if !winners.is_empty() {
        text += &format!(" For speed, take {}.", list(&winners));
    }
    Some(text + &fast_decoder(set).unwrap_or_default())
}

/// Samples are many times the size of their files, so a ratio to them alone would flatter.
fn ratio(set: &Standings<'_>, total: &Total<'_>) -> String {
    let ratio = total.ratio();
    match (set.kind, set.file_bytes()) {
        (Kind::Bytes, _) => format!("{ratio:.2}"),
        (Kind::Jpeg, _) => format!("{ratio:.2} to the files"),
        (Kind::Picture, None) => format!("{ratio:.2} to the samples"),
        (Kind::Picture, Some(files)) => {
            format!(
                "{:.2} to the files and {ratio:.2} to their samples",
                files as f64 / total.compressed as f64
            )
        }
    }
}

/// The smallest that decodes in the top speed class, if only its encoder keeps it out of that class.
fn fast_decoder(set: &Standings<'_>) -> Option<String> {
    let [.., class] = SPEED_CLASSES;
    let winner = set.ours().find(|total| total.speed(Direction::Decode) >= class as f64)?;
    (winner.ratio() >= LEAST_RATIO && slower_speed(winner) < class as f64).then(|| {
        let speed = count(class);
        format!(
            " The smallest that decodes above {speed} MB/s is `{}` ({:.2}).",
            winner.codec,
            winner.ratio()
        )
    })
}

fn slower_speed(total: &Total<'_>) -> f64 {
    DIRECTIONS.into_iter().map(|direction| total.speed(direction)).fold(f64::MAX, f64::min)
}

/// The smallest in each speed class, under the highest class that it wins.
fn faster_winners(set: &Standings<'_>, smallest: &Total<'_>) -> Vec<String> {
    let mut named = vec![smallest.codec];
    let mut winners = Vec::new();
    for class in SPEED_CLASSES.into_iter().rev() {
        let winner = set.ours().find(|total| slower_speed(total) >= class as f64);
        if let Some(winner) =
            winner.filter(|it| it.ratio() >= LEAST_RATIO && !named.contains(&it.codec))
        {
            named.push(winner.codec);
            winners.push(format!(
                "`{}` ({:.2}) above {} MB/s",
                winner.codec,
                winner.ratio(),
                count(class)
            ));
        }
    }
    winners.reverse();
    winners
}
