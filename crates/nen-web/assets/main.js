import { attempt, call, element } from "./common.js";
import { startCompare } from "./compare.js";
import { startExplain } from "./explain.js";

await attempt(async () => {
  /** @type {{ explained: string[], maxUpload: number, maxDecoded: number }} */
  const about = await (await call("about", {}, "")).json();
  const compare = startCompare(about.maxUpload, about.maxDecoded);
  const explain = startExplain(about.explained, about.maxUpload);

  const drop = element("drop", HTMLElement);
  document.ondragover = (event) => {
    event.preventDefault();
    drop.classList.add("over");
  };
  document.ondragleave = () => drop.classList.remove("over");
  document.ondrop = (event) => {
    event.preventDefault();
    drop.classList.remove("over");
    const file = event.dataTransfer?.files[0];
    if (file) (element("explain", HTMLElement).hidden ? compare : explain).take(file);
  };

  const follow = () => {
    const state = new URLSearchParams(location.hash.slice(1));
    const current = state.get("view") === "explain" ? "explain" : "compare";
    element("error", HTMLElement).hidden = true;
    for (const view of ["compare", "explain"]) {
      element(view, HTMLElement).hidden = view !== current;
      element(`to-${view}`, HTMLElement).ariaCurrent = view === current ? "page" : null;
    }
    if (current === "explain") explain.show(state);
  };
  addEventListener("hashchange", follow);
  follow();
});
