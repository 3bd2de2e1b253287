// Drives `nen serve` in headless Chromium. NEN is the program, and screenshots go to SHOTS if it is set.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

const server = spawn(process.env.NEN, ["serve", "--port", "0"]);
const address = String((await once(server.stdout, "data"))[0]).match(/http:\S+/)[0];
const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
const scratch = mkdtempSync(`${tmpdir()}/nen-page-`);
after(async () => {
  await browser.close();
  server.kill();
  rmSync(scratch, { recursive: true });
});

async function open(t, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 }, ...options });
  const problems = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(dialog.message()));
  page.on("request", (request) => /^https?:/.test(request.url()) && !request.url().startsWith(address) && problems.push(request.url()));
  t.after(() => assert.deepEqual(problems, []));
  await page.goto(url);
  return page;
}

const shoot = (page, name) => process.env.SHOTS && page.screenshot({ path: `${process.env.SHOTS}/${name}.png`, fullPage: true });

async function upload(page, name, buffer) {
  await page.getByText("Up to 64 MiB").waitFor();
  await page.setInputFiles("#file", { name, buffer, mimeType: "application/octet-stream" });
}

async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return readFileSync(await download.path());
}

test("a text is compared, sorted, downloaded and restored", async (t) => {
  const page = await open(t, address);
  const text = readFileSync(new URL("../../LICENSE-APACHE", import.meta.url));
  const name = "=1+<script>alert(1)<script>.txt";
  await upload(page, name, text);
  await page.getByText("checked").waitFor();
  assert.ok((await page.textContent("#status")).startsWith(name));
  const first = page.locator("#rows tr td").first();
  assert.equal(await first.textContent(), "cm");
  await shoot(page, "compare");
  await page.getByRole("button", { name: "Codec" }).click();
  assert.equal(await first.textContent(), "arithmetic");

  const table = await downloaded(page, () => page.click("#csv"));
  assert.ok(String(table).includes(`\n'${name},arithmetic,${text.length},`));
  const packed = await downloaded(page, () => page.getByRole("button", { name: "Save lzw", exact: true }).click());
  assert.deepEqual(execFileSync(process.env.NEN, ["decompress"], { input: packed }), text);
  assert.deepEqual(await downloaded(page, () => upload(page, "back.nen", packed)), text);

  await upload(page, "cut.nen", packed.subarray(0, 99));
  assert.match(await page.getByRole("alert").textContent(), /^cut.nen: block 1 at byte \d+: truncated/);
});

test("a picture stands beside its residual", async (t) => {
  const page = await open(t, address, { colorScheme: "dark" });
  const shade = (at) => 128 + 90 * Math.sin((at % 288) / 40 + (at % 3)) * Math.cos(at / 4000) + (at % 288 > at / 70 ? 30 : 0);
  const file = Buffer.from([...Buffer.from("P6 96 64 255\n"), ...Array.from({ length: 96 * 64 * 3 }, (_, at) => shade(at))]);
  await upload(page, "waves.ppm", file);
  await page.getByText("checked").waitFor();
  assert.deepEqual(await page.$$eval("figure img", (all) => all.map((it) => it.naturalWidth)), [96, 96]);
  assert.equal(await page.getByRole("cell", { name: "best", exact: true }).count(), 1);
  const [{ entropy, sample_entropy }] = JSON.parse(execFileSync(process.env.NEN, ["compare", "--pixels", "--json", "-a", "fast", "-"], { input: file }));
  assert.ok(entropy < sample_entropy / 2);
  assert.ok((await page.textContent("#legend")).includes(`entropy of the residuals, ${entropy.toFixed(2)} bits`));
  await shoot(page, "picture");
});

test("a restored picture has the name of its format", async (t) => {
  const page = await open(t, address);
  const file = Buffer.from("P5\n2 1\n100\n\x07\x64");
  const packed = execFileSync(process.env.NEN, ["compress", "--pixels"], { input: file });
  for (const [name, restored] of [["scan.pgm.nen", "scan.pgm"], ["scan.png.nen", "scan.png.pnm"]]) {
    assert.match(String(await downloaded(page, () => upload(page, name, packed))), /^P5\s2\s1\s100\s/);
    await page.getByText(`Restored ${restored}:`).waitFor();
  }
});

test("a JPEG is set against its own file, and has a row that keeps it", async (t) => {
  const page = await open(t, address);
  const photo = await page.screenshot({ type: "jpeg", quality: 40, clip: { x: 0, y: 0, width: 320, height: 200 } });
  await upload(page, "photo.jpg", photo);
  await page.getByText("checked").waitFor();
  assert.match(await page.textContent("#status"), /^photo.jpg: [\d,]+ bytes. The smallest result, jpeg, is [\d.]+% smaller./);
  assert.deepEqual((await page.locator("#heading th").allTextContents()).slice(1, 4), ["Bytes", "Against your file", "Ratio to samples"]);
  const row = page.locator("#rows tr", { has: page.getByRole("cell", { name: "default", exact: true }) });
  const [, , against] = await row.locator("td").allTextContents();
  const saved = await downloaded(page, () => page.getByRole("button", { name: "Save default" }).click());
  // The figure has one decimal, and leaves out the container's headers, which take under 128 bytes.
  const [, times] = against.match(/^(\d+\.\d) times as large$/);
  assert.ok(times <= saved.length / photo.length + 0.05 && times >= (saved.length - 128) / photo.length - 0.05, against);
  await shoot(page, "jpeg");

  const packed = await downloaded(page, () => page.getByRole("button", { name: "Save jpeg" }).click());
  assert.deepEqual(execFileSync(process.env.NEN, ["decompress"], { input: packed }), photo);
  assert.match(String(await downloaded(page, () => page.click("#csv"))), /,file_bytes,ratio_to_file,/);
  const speeds = await page.evaluate(async () => [1234.4, 1.26, 0.456, 0.0047].map((await import("./figures.js")).speed));
  assert.deepEqual(speeds, ["1,234", "1.3", "0.46", "0.0047"]);
});

test("weights are pasted from a spreadsheet, and texts come from files", async (t) => {
  const page = await open(t, `${address}#view=explain&a=huffman&weights=A%3D1`);
  await page.getByText("Step 1 of").waitFor();
  await page.fill("[name=weights]", "Symbol\tp\r\nA\t12,5 %\r\nB\t37,5 %\r\nC\t30 %\r\n");
  assert.match(await page.getByRole("note").textContent(), /sum to 80%, not 100%/);
  assert.deepEqual(await page.locator("section:visible td:nth-child(3)").allTextContents(), ["0.4688", "0.375", "0.1562"]);
  await shoot(page, "weights");

  await page.fill("[name=weights]", "");
  await page.setInputFiles("#text-file", { name: "notepad.txt", buffer: Buffer.from("\ufeffHellooo!", "utf16le"), mimeType: "text/plain" });
  await page.getByText("18 bits, from 64").waitFor();
  assert.equal(await page.inputValue("[name=text]"), "Hellooo!");

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["\ufeffe\u0301\r\n"], "accents.txt"));
    return transfer;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.getByText("decomposed accents").waitFor();
  assert.match(await page.textContent("#file-notice"), /CR LF/);
  await shoot(page, "accents");

  await page.setInputFiles("#text-file", { name: "a.gz", buffer: gzipSync("Hellooo!"), mimeType: "application/gzip" });
  await page.getByText("Member 1 of the file").waitFor();
  assert.equal(await page.inputValue("[name=a]"), "deflate");

  await page.selectOption("#example", "Arithmetic coding of CAEE$");
  await page.getByRole("cell", { name: "= 0.33184", includeHidden: true }).waitFor({ state: "attached" });
});

test("two algorithms step together, and the address keeps the state", async (t) => {
  const page = await open(t, `${address}#view=explain`);
  await page.getByText("Step 1 of").waitFor();
  await page.selectOption("#example", "FGK and Vitter on aardvark");
  await page.getByRole("heading", { name: "vitter" }).waitFor();
  await page.getByRole("button", { name: "Next" }).click();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  await shoot(page, "explain");

  const shared = await open(t, await page.evaluate(() => location.href), { viewport: { width: 380, height: 740 } });
  await shared.getByText("Step 5 of 8").waitFor();
  assert.deepEqual(await shared.locator(".steps").first().locator("section:visible .bits b").allTextContents(), ["000", "01110110"]);
  assert.ok(await shared.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "it fits a phone");
  await shoot(shared, "phone");
  await shared.getByRole("button", { name: "Play" }).click();
  await shared.getByText("Step 8 of 8").waitFor();
});

test("a large tree, markup in the text, and a mistake", async (t) => {
  const text = "<script>alert(1)</script> The Quick Brown Fox Jumps Over the lazy dog, 0123456789 times; WHY NOT? Zebras vex!";
  const page = await open(t, `${address}#${new URLSearchParams({ view: "explain", a: "huffman", text, step: "999" })}`);
  await page.getByText("Write each symbol").waitFor();
  for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  assert.equal(await page.locator("section:visible .leaf").count(), new Set(text).size);
  await shoot(page, "tree");
  await page.fill("[name=weights]", "0,5,0,5");
  assert.match(await page.getByRole("alert").textContent(), /decimal comma/);
});

test("the file from --html steps by itself", async (t) => {
  execFileSync(process.env.NEN, ["explain", "-a", "lzw", "--text", "BABAABAAA", "--html", `${scratch}/lzw.html`]);
  const page = await open(t, `file://${scratch}/lzw.html`);
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  assert.deepEqual(await page.locator(".current td").allTextContents(), ["BA", "A", "256", "258 = BAA"]);
  await shoot(page, "html");
});
