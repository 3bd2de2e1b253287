/** One algorithm's steps, or two side by side. The address holds the whole state, but for a gzip file. */

import { afterPause, attempt, call, element, make } from "./common.js";
import { Stepper } from "./stepper.js";

/** @type {Record<string, Record<string, string>>} */
const EXAMPLES = {
  "Huffman and Fano on five weights": { a: "huffman", b: "fano", weights: "A=15,B=7,C=6,D=6,E=5" },
  "Shannon on six probabilities": { a: "shannon", weights: "A=.30,B=.25,C=.20,D=.12,E=.08,F=.05" },
  "Huffman on Vietnamese verse": { a: "huffman", text: "Trăm năm trong cõi người ta" },
  "FGK and Vitter on aardvark": { a: "fgk", b: "vitter", text: "aardvark" },
  "Arithmetic coding of abca": { a: "arithmetic", text: "abca" },
  "Arithmetic coding of CAEE$": { a: "arithmetic", text: "CAEE$", weights: "A=0.2,B=0.1,C=0.2,D=0.05,E=0.3,F=0.05,$=0.1" },
  "LZW, with a code that comes early": { a: "lzw", text: "BABAABAAA", decode: "on" },
  "LZ78 and LZ77": { a: "lz78", b: "lz77", text: "aaabbabaabaaabab" },
  "DEFLATE, with a match that overlaps itself": { a: "deflate", text: "abracadabra, abracadabra, abracadabra" },
  "Runs": { a: "rle", text: "AAAABBBAABBBBBCCCCCCCCDABCBAAABBBBCCCD" },
  "Block sorting of banana": { a: "bwt", text: "banana", decode: "on" },
};

/** The address holds the text, and browsers refuse one of megabytes. */
const MAX_FILE_BYTES = 128 * 1024;

const fileNotice = element("file-notice", HTMLElement);
const form = element("choices", HTMLFormElement);
const stage = element("stage", HTMLElement);

/**
 * @param {string[]} algorithms
 * @param {number} maxUpload
 * @returns {{ show: (state: URLSearchParams) => void, take: (file: File) => void }} for an address, and a text or gzip file
 */
export function startExplain(algorithms, maxUpload) {
  const example = element("example", HTMLSelectElement);
  example.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
  for (const select of form.querySelectorAll("select[name]")) select.append(...algorithms.map((name) => new Option(name)));

  const stepper = new Stepper(element("controls", HTMLElement), stage, (step) => {
    if (element("explain", HTMLElement).hidden) return stepper.stop();
    const address = `#${new URLSearchParams({ view: "explain", ...chosen(), step: String(step + 1) })}`;
    history.replaceState(null, "", address);
    element("to-explain", HTMLAnchorElement).href = address;
  });
  /** @type {Blob | null} what is explained in place of the text */
  let gzip = null;
  let running = new AbortController();
  /** @param {number} step */
  const refresh = (step) => {
    running.abort();
    running = new AbortController();
    void attempt(async () => {
      try {
        stage.replaceChildren(...(await panels(chosen(), gzip, running.signal)));
      } catch (error) {
        if (!running.signal.aborted) stage.replaceChildren();
        throw error;
      }
      stepper.load(step);
    });
  };

  const forgetFile = () => {
    gzip = null;
    showNotices([]);
  };

  const edited = afterPause(() => refresh(0));
  form.onsubmit = (event) => event.preventDefault();
  const chooser = element("text-file", HTMLInputElement);
  /** @param {File} file */
  const take = (file) =>
    void attempt(async () => {
      if (await isGzip(file)) {
        gzip = file.slice(0, maxUpload);
        fill({ a: "deflate", decode: chosen().decode ?? "" });
        showNotices([`These are the blocks of ${file.name}. A link to this page does not hold the file.`]);
      } else {
        const { text, notices } = await readText(file);
        gzip = null;
        fill({ ...chosen(), text });
        showNotices(notices);
      }
      example.value = "";
      refresh(0);
    }, file.name);
  chooser.onchange = () => {
    if (chooser.files?.[0]) take(chooser.files[0]);
    chooser.value = "";
  };
  form.oninput = (event) => {
    if (event.target === chooser) return;
    if (event.target === example || event.target === form.elements.namedItem("text")) forgetFile();
    if (event.target === example) {
      fill(EXAMPLES[example.value] ?? chosen());
      refresh(0);
    } else {
      example.value = "";
      edited();
    }
  };
  /** @param {URLSearchParams} state */
  const show = (state) => {
    forgetFile();
    fill(state.has("a") ? Object.fromEntries(state) : { a: "huffman", text: "abracadabra" });
    refresh((Number(state.get("step")) || 1) - 1);
  };
  return { show, take };
}

/**
 * @param {File} file
 * @returns {Promise<boolean>}
 */
async function isGzip(file) {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  return first === 0x1f && second === 0x8b;
}

/**
 * The text of a file, as the server reads it for the command too.
 * @param {File} file
 * @returns {Promise<{ text: string, notices: string[] }>}
 */
async function readText(file) {
  if (file.size > MAX_FILE_BYTES) throw new Error(`it is over ${MAX_FILE_BYTES / 1024} KiB; use nen explain`);
  /** @type {{ text: string, notice: string | null }} */
  const { text, notice } = await (await call("text", {}, file)).json();
  const notices = notice ? [notice] : [];
  if (text.includes("\r")) notices.push("Each line end is one symbol here, though the file has CR LF or CR.");
  return { text, notices };
}

/** @param {string[]} notices */
function showNotices(notices) {
  fileNotice.textContent = notices.join(" ");
  fileNotice.hidden = notices.length === 0;
}

/** @returns {Record<string, string>} the fields that are filled in */
function chosen() {
  return Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]).filter(([, value]) => value));
}

/** @param {Record<string, string>} values */
function fill(values) {
  for (const field of form.querySelectorAll("[name]")) {
    const value = values[field.getAttribute("name") ?? ""] ?? "";
    if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = value !== "";
    else if ("value" in field) field.value = value;
  }
}

/**
 * @param {Record<string, string>} values
 * @param {Blob | null} gzip
 * @param {AbortSignal} signal
 * @returns {Promise<HTMLElement[]>}
 */
function panels({ a = "", b, text = "", weights, decode }, gzip, signal) {
  const query = { decode: String(Boolean(decode)), ...(weights ? { weights } : {}) };
  return Promise.all(
    (b ? [a, b] : [a]).map(async (spec) => {
      // The server has escaped all the text in it.
      const innerHTML = await (await call("explain", { ...query, spec }, gzip ?? text, signal)).text();
      return make("div", {}, make("h2", { textContent: spec }), make("div", { innerHTML }));
    }),
  );
}
