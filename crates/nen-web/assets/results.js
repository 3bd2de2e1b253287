/** The table of measurements, with its chart. */

import { attempt, call, download, element, make } from "./common.js";
import { change, fixed, speed } from "./figures.js";

/**
 * @typedef {"compressed_bytes" | "ratio" | "ratio_to_file" | "bits_per_symbol" | "encode_mb_per_s" | "decode_mb_per_s"} Figure
 * @typedef {Record<Figure | "file_bytes", number> & { file: string, codec: string }} Measurement only a picture's has the figures of its file
 * @typedef {Measurement | "waiting" | "running" | "slow"} Row
 * @typedef {{ run: (spec: string) => void, save: (spec: string) => void }} Actions
 * @typedef {{ key: Figure, title: string, text: (row: Measurement) => string }} Column
 */

/**
 * The samples of a picture are many times the size of its file, so the file comes first.
 * @param {boolean} isSamples
 * @returns {Column[]}
 */
function columns(isSamples) {
  /** @type {Column} */
  const againstFile = { key: "ratio_to_file", title: "Against your file", text: (row) => change(row.file_bytes, Math.round(row.file_bytes / row.ratio_to_file)) };
  return [
    { key: "compressed_bytes", title: "Bytes", text: (row) => fixed(row.compressed_bytes, 0) },
    ...(isSamples ? [againstFile] : []),
    { key: "ratio", title: isSamples ? "Ratio to samples" : "Ratio", text: (row) => fixed(row.ratio, 2) },
    { key: "encode_mb_per_s", title: "Encode MB/s", text: (row) => speed(row.encode_mb_per_s) },
    { key: "decode_mb_per_s", title: "Decode MB/s", text: (row) => speed(row.decode_mb_per_s) },
    { key: "bits_per_symbol", title: "Bits a byte", text: (row) => fixed(row.bits_per_symbol, 2) },
  ];
}

export class Results {
  constructor() {
    /** @type {Map<string, Row>} */
    this.rows = new Map();
    this.entropy = 0;
    /** @type {Actions} */
    this.actions = { run: () => {}, save: () => {} };
    /** @type {Figure | "codec"} */
    this.key = "compressed_bytes";
    this.direction = 1;
    this.isSamples = false;
    /** @type {{ key: Figure | "codec", cell: HTMLElement }[]} */
    this.headings = [];
    element("csv", HTMLElement).onclick = () =>
      attempt(async () => {
        download(await (await call("csv", {}, JSON.stringify(this.measured()))).blob(), "nen-results.csv");
      });
  }

  /**
   * @param {string[]} specs
   * @param {number} entropy
   * @param {boolean} isSamples whether the codecs are given a picture's samples
   * @param {Actions} actions
   */
  start(specs, entropy, isSamples, actions) {
    this.rows = new Map(specs.map((spec) => [spec, "waiting"]));
    this.entropy = entropy;
    this.isSamples = isSamples;
    this.actions = actions;

    /** @type {{ key: Figure | "codec", title: string }[]} */
    const sortable = [{ key: "codec", title: "Codec" }, ...columns(isSamples)];
    if (!sortable.some(({ key }) => key === this.key)) this.sort("compressed_bytes");
    this.headings = sortable.map(({ key, title }) => {
      const button = make("button", { type: "button", textContent: title, onclick: () => this.sort(key) });
      return { key, cell: make("th", { scope: "col" }, button) };
    });
    const others = [make("th", { ariaLabel: "Chart" }), make("th", { ariaLabel: "Download" })];
    element("heading", HTMLElement).replaceChildren(...this.headings.map(({ cell }) => cell), ...others);
    element("legend", HTMLElement).textContent =
      `A shorter bar is better. The line is the order-0 entropy of the ${isSamples ? "residuals" : "bytes"}, ${fixed(entropy, 2)} bits a byte. ` +
      `A codec that adapts, uses context${isSamples ? " or predicts better" : " or finds repeats"} can go below it.`;
    element("results", HTMLElement).hidden = false;
    this.draw();
  }

  /**
   * @param {string} spec
   * @param {Row} row
   */
  set(spec, row) {
    this.rows.set(spec, row);
    this.draw();
  }

  /** @param {Figure | "codec"} key */
  sort(key) {
    this.direction = key === this.key ? -this.direction : 1;
    this.key = key;
    this.draw();
  }

  /** @returns {[string, Row][]} */
  sorted() {
    const { key, direction } = this;
    return [...this.rows].sort(([specA, a], [specB, b]) => {
      if (key === "codec") return direction * specA.localeCompare(specB);
      if (typeof a === "string" || typeof b === "string") return Number(typeof a === "string") - Number(typeof b === "string");
      return direction * (a[key] - b[key]);
    });
  }

  /** @returns {Measurement[]} */
  measured() {
    return this.sorted().flatMap(([, row]) => (typeof row === "string" ? [] : [row]));
  }

  /** @returns {Measurement | undefined} */
  smallest() {
    return this.measured().sort((a, b) => (b.ratio_to_file ?? b.ratio) - (a.ratio_to_file ?? a.ratio))[0];
  }

  draw() {
    for (const { key, cell } of this.headings) {
      cell.ariaSort = key !== this.key ? null : this.direction > 0 ? "ascending" : "descending";
    }
    const rows = this.sorted();
    const most = Math.max(8, ...rows.map(([, row]) => (typeof row === "string" ? 0 : row.bits_per_symbol)));
    element("rows", HTMLElement).replaceChildren(...rows.map(([spec, row]) => this.line(spec, row, most)));
  }

  /**
   * @param {string} spec
   * @param {Row} row
   * @param {number} most the bits a byte of a full bar
   * @returns {HTMLElement}
   */
  line(spec, row, most) {
    const name = make("td", { textContent: spec });
    /** @type {(label: string, act: (spec: string) => void) => HTMLElement} */
    const action = (label, act) =>
      make("td", {}, make("button", { type: "button", textContent: label, ariaLabel: `${label} ${spec}`, onclick: () => act(spec) }));
    if (typeof row === "string") {
      const note = make("td", { colSpan: columns(this.isSamples).length + 1, textContent: row === "slow" ? "slow on a file of this size" : row });
      return make("tr", { className: "waiting" }, name, note, row === "slow" ? action("Run", this.actions.run) : make("td", {}));
    }
    const cells = columns(this.isSamples).map(({ key, text }) =>
      make("td", { textContent: text(row), className: key === "ratio_to_file" && row[key] < 1 ? "larger" : "" }),
    );
    const bar = make("span", { className: "bar" });
    // `jpeg` codes the file's own coefficients, and no residuals.
    const mark = make("span", { className: "entropy", hidden: this.isSamples && spec === "jpeg" });
    bar.style.width = `${(100 * row.bits_per_symbol) / most}%`;
    mark.style.left = `${(100 * this.entropy) / most}%`;
    return make("tr", {}, name, ...cells, make("td", { className: "chart" }, bar, mark), action("Save", this.actions.save));
  }
}
