/** Takes a file or typed text, and has the codecs measured on it one by one. */

import { afterPause, attempt, call, download, element } from "./common.js";
import { change } from "./figures.js";
import { Results } from "./results.js";

/** Above this size, the slowest codecs wait to be asked. */
const PATIENCE_BYTES = 1_000_000;
const SLOW = ["cm", "ppm", "best"];
const CHECKED = "Every result was decoded again and checked.";
const MAGIC = [0x8e, 0x4e, 0x45, 0x4e];
/** @type {Record<string, string[] | undefined>} The endings that suit a restored picture, the usual one first. */
const EXTENSIONS = {
  "image/png": [".png"],
  "image/tiff": [".tiff", ".tif"],
  "image/x-portable-anymap": [".pnm", ".pgm", ".ppm", ".pam"],
};

const status = element("status", HTMLElement);
const pixels = element("pixels", HTMLInputElement);
const results = new Results();
let running = new AbortController();

/**
 * @param {number} maxUpload
 * @param {number} maxDecoded
 * @returns {{ take: (file: File) => void }}
 */
export function startCompare(maxUpload, maxDecoded) {
  const chooser = element("file", HTMLInputElement);
  const typed = element("typed", HTMLTextAreaElement);
  const limit = `${maxUpload / 2 ** 20} MiB`;
  element("limits", HTMLElement).textContent =
    `Up to ${limit}, and ${maxDecoded / 2 ** 20} MiB decoded. Nothing leaves this computer.`;

  /** @type {File | undefined} */
  let current;
  /** @param {File | undefined} file */
  const take = (file) => {
    if (!file) return;
    current = file;
    running.abort();
    running = new AbortController();
    for (const id of ["results", "pictures", "as-pixels"]) element(id, HTMLElement).hidden = true;
    status.textContent = "";
    void attempt(async () => {
      if (file.size > maxUpload) throw new Error(`it is over the limit of ${limit}; use the nen command`);
      const { signal } = running;
      const start = new Uint8Array(await file.slice(0, MAGIC.length).arrayBuffer());
      const isPacked = file.name.endsWith(".nen") || MAGIC.every((byte, at) => start[at] === byte);
      await (isPacked ? restore(file, signal) : compare(file, signal));
    }, file.name);
  };

  chooser.onchange = () => {
    take(chooser.files?.[0]);
    chooser.value = "";
  };
  pixels.onchange = () => take(current);
  typed.oninput = afterPause(() => take(typed.value ? new File([typed.value], "typed.txt") : undefined));
  return { take };
}

/**
 * @param {File} file
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
async function restore(file, signal) {
  const original = await (await call("restore", {}, file, signal)).blob();
  const stem = file.name.replace(/\.nen$/i, "");
  const extensions = EXTENSIONS[original.type];
  const name = !extensions || extensions.some((it) => stem.toLowerCase().endsWith(it)) ? stem : stem + extensions[0];
  download(original, name);
  status.textContent = `Restored ${name}: ${original.size.toLocaleString("en")} bytes.`;
}

/**
 * @param {File} file
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
async function compare(file, signal) {
  /** @type {(pixels: string) => Promise<{ specs: string[], bytes: number, entropy: number, isPicture: boolean }>} */
  const inspect = async (pixels) => (await call("inspect", { pixels }, file, signal)).json();
  let facts = await inspect("false");
  const query = { pixels: String(facts.isPicture && pixels.checked) };
  if (facts.isPicture) {
    await showPictures(file, signal);
    facts = await inspect(query.pixels);
  }
  const isSamples = query.pixels === "true";
  /** @param {string} state */
  const report = (state) => {
    const best = facts.isPicture ? results.smallest() : undefined;
    const sentences = [
      `${file.name}: ${file.size.toLocaleString("en")} bytes.`,
      best && `The smallest result, ${best.codec}, is ${change(file.size, isSamples ? Math.round(file.size / best.ratio_to_file) : best.compressed_bytes)}.`,
      isSamples && `Its samples take ${facts.bytes.toLocaleString("en")} bytes.`,
      state,
    ];
    status.textContent = sentences.filter(Boolean).join(" ");
  };

  /** @type {(spec: string) => Promise<void>} */
  const measure = async (spec) => {
    results.set(spec, "running");
    const row = await (await call("measure", { ...query, spec }, file, signal)).json();
    results.set(spec, { ...row, file: file.name });
  };
  /** @type {(spec: string) => Promise<void>} */
  const save = async (spec) => download(await (await call("compress", { ...query, spec }, file)).blob(), `${file.name}.nen`);
  results.start(facts.specs, facts.entropy, isSamples, {
    run: (spec) => void attempt(() => measure(spec).then(() => report(CHECKED)), file.name),
    save: (spec) => void attempt(() => save(spec), file.name),
  });

  report("Measuring…");
  const slow = facts.specs.filter((spec) => SLOW.includes(spec));
  for (const spec of facts.specs.filter((spec) => !SLOW.includes(spec))) await measure(spec);
  for (const spec of slow) await (facts.bytes > PATIENCE_BYTES ? results.set(spec, "slow") : measure(spec));
  report(CHECKED);
}

/**
 * @param {File} file
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
async function showPictures(file, signal) {
  for (const [id, job] of Object.entries({ original: "picture", residual: "residual" })) {
    const image = element(id, HTMLImageElement);
    URL.revokeObjectURL(image.src);
    image.src = URL.createObjectURL(await (await call(job, {}, file, signal)).blob());
  }
  for (const id of ["pictures", "as-pixels"]) element(id, HTMLElement).hidden = false;
}
