// Headless Chromium opens our web page from a file, with no network.

import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";
import { folder, make } from "./product.js";

/** @typedef {import("playwright-core").Page} Page */

const executablePath = process.env.CHROMIUM ?? (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((place) => ["chromium", "chromium-browser", "google-chrome"].map((n) => join(place, n)))
  .find(existsSync);
assert.ok(executablePath, "Chromium is not on PATH: install it, or name it in CHROMIUM");

/** @param {string[]} flags */
async function launch(...flags) {
  const args = ["--enable-unsafe-swiftshader", "--disable-quic", ...flags];
  return chromium.launch({ executablePath, args });
}

const browser = await launch();
after(() => browser.close());

/**
 * Runs `use` on the page, and checks that it logged no error and asked for no other file.
 * @param {string} path
 * @param {(page: Page) => Promise<void>} use
 */
async function visit(path, use, inside = browser) {
  const viewport = { width: 800, height: 640 };
  const page = await inside.newPage({ viewport, hasTouch: true, offline: true });
  const url = pathToFileURL(path).href;
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (entry) => {
    if (entry.type() === "error" || /WebGL:|GL_INVALID/.test(entry.text())) faults.push(entry.text());
  });
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  await page.waitForSelector("form:not([hidden]), #message:not([hidden])");
  await use(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/** @param {Page} page */
async function picture(page) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(done)));
  return PNG.sync.read(await page.locator("canvas").screenshot());
}

/**
 * The fraction of pixels at which two pictures plainly differ.
 * @param {PNG} a
 * @param {PNG} b
 */
function difference(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  let count = 0;
  for (let at = 0; at < a.data.length; at += 4) {
    count += Number([0, 1, 2].some((k) => Math.abs(a.data[at + k] - b.data[at + k]) > 48));
  }
  return count / (a.width * a.height);
}

/**
 * @param {Page} page
 * @param {number[][]} frames At each moment, the horizontal position of each finger.
 */
async function touch(page, frames) {
  const session = await page.context().newCDPSession(page);
  for (const [index, fingers] of [...frames, []].entries()) {
    const type = index === 0 ? "touchStart" : fingers.length ? "touchMove" : "touchEnd";
    const touchPoints = fingers.map((x, id) => ({ x, y: 300, id }));
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
}

/** @type {Record<string, (page: Page) => Promise<unknown>>} */
const GESTURES = {
  async drag({ mouse }) {
    await mouse.move(400, 300);
    await mouse.down();
    await mouse.move(520, 340, { steps: 3 });
    await mouse.up();
  },
  async wheel({ mouse }) {
    await mouse.move(400, 300);
    await mouse.wheel(0, -300);
  },
  swipe: (page) => touch(page, [[400], [450], [520]]),
  pinch: (page) => touch(page, [[350, 450], [330, 470], [300, 500]]),
  height: (page) => page.selectOption("[name=height]", "arg y"),
  turn: (page) => page.fill("[name=turn]", "50"),
  exchange: (page) => page.fill("[name=exchange]", "40"),
};

test("the folium's page is small, and every gesture and control changes its picture", async () => {
  const { path } = make("export", "page.html", "folium");
  assert.ok(statSync(path).size < 2e6);
  await visit(path, async (page) => {
    const first = await picture(page);
    for (const [name, gesture] of Object.entries(GESTURES)) {
      await gesture(page);
      assert.ok(difference(first, await picture(page)) > 0.05, `${name} changed nothing`);
      await page.click("[name=home]");
      assert.equal(difference(first, await picture(page)), 0, `Reset did not undo ${name}`);
    }
  });
});

for (const flags of [
  ["folium"],
  ["x*y^2 - 1", "--height", "arg"],
  ["circle", "--sheet", "2"],
  ["sqrt", "--cuts", "rays", "--separate", "0.6", "--colours", "sheets"],
  ["y^2 = x^3", "--height-scale", "compressed"],
]) {
  test(`the page shows what render does for ${flags.join(" ")}`, () =>
    visit(make("export", "page.html", ...flags, "--bare").path, async (page) => {
      await page.locator("header").evaluate((header) => header.remove());
      const shown = await picture(page);
      const size = `${shown.width}x${shown.height}`;
      const { path } = make("render", "picture.png", ...flags, "--bare", "--size", size);
      const fraction = difference(shown, PNG.sync.read(readFileSync(path)));
      assert.ok(fraction < 0.02, `${fraction} of the pixels differ`);
    }));
}

test("the axes have numbers while they measure one variable, and the marks are drawn", async () => {
  /** @type {PNG[]} */
  const pictures = [];
  for (const marks of ["--marks=on", "--marks=off"]) {
    await visit(make("export", "page.html", "w^2 = z", "--elevation", "80", marks).path, async (page) => {
      pictures.push(await picture(page));
      const texts = await page.locator("svg text").allTextContents();
      assert.ok(["Re z", "Im z", "0"].every((text) => texts.includes(text)), `${texts}`);
      await page.fill("[name=exchange]", "40");
      await picture(page);
      assert.equal(await page.locator("svg text").count(), 0);
    });
  }
  const fraction = difference(pictures[0], pictures[1]);
  assert.ok(fraction > 2e-5 && fraction < 1e-3, `the mark covers ${fraction} of the picture`);
});

test("a title is text, never markup", () => {
  const title = '</script></title><b id="bold">{{script}}</b> <!-- &amp; "';
  const scene = join(folder, "titled.toml");
  writeFileSync(scene, `version = 1\ntitle = '${title}'\nequation = "w^2 - z"\n`);
  return visit(make("export", "page.html", scene).path, async (page) => {
    assert.equal(await page.title(), title);
    assert.equal(await page.textContent("h1"), title);
    assert.equal(await page.textContent("#equation"), "w^2 - z");
    assert.equal(await page.textContent("option"), "Re w");
    assert.equal(await page.locator("#bold").count(), 0);
  });
});

test("the page says so where WebGL2 is missing", async (context) => {
  const lacking = await launch("--disable-webgl2");
  context.after(() => lacking.close());
  await visit(make("export", "page.html", "sqrt").path, async (page) => {
    assert.match(await page.innerText("#message"), /needs WebGL2/);
  }, lacking);
});
