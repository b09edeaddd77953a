// Joins the page's controls to its picture. Nothing is drawn while nothing changes.

import { drawAxes } from "./axes.js";
import { attachControls, viewProjection } from "./camera.js";
import { renderer } from "./renderer.js";
import { transforms } from "./scene.js";

const DEGREES_PER_SECOND = 30;

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 */
function find(selector, kind) {
  const element = document.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page has no ${selector}`);
  return element;
}

/** @param {string} text Shown in place of the picture, unless it is empty. */
function showMessage(text) {
  const message = find("#message", HTMLElement);
  message.textContent = text;
  message.hidden = !text;
  find("form", HTMLFormElement).hidden = Boolean(text);
}

/** @param {unknown} error */
function fail(error) {
  showMessage(`The surface could not be drawn. ${error}`);
  console.error(error);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {WebGL2RenderingContext} gl
 * @param {import("./scene.js").Scene} scene
 */
async function show(canvas, gl, scene) {
  const height = find("[name=height]", HTMLSelectElement);
  const [turn, exchange, play] =
    ["turn", "exchange", "play"].map((name) => find(`[name=${name}]`, HTMLInputElement));
  const transformFor = transforms(scene);
  const pose = structuredClone(scene.pose);
  let draw = await renderer(gl, scene);
  let radius = 1;
  let waiting = false;
  /** @type {number | null} When the last frame of a rotation was drawn. */
  let played = null;

  /** @param {number} now */
  function frame(now) {
    waiting = false;
    if (play.checked) {
      const seconds = Math.min(now - (played ?? now), 200) / 1000;
      turn.valueAsNumber = (turn.valueAsNumber + seconds * DEGREES_PER_SECOND) % 360;
      redraw();
    }
    played = play.checked ? now : null;
    for (const { name, valueAsNumber } of [turn, exchange]) {
      find(`[name=${name}Text]`, HTMLOutputElement).value = `${Math.round(valueAsNumber)}°`;
    }
    for (const [name, size] of /** @type {const} */ ([
      ["width", canvas.clientWidth],
      ["height", canvas.clientHeight],
    ])) {
      const pixels = Math.max(1, Math.round(size * devicePixelRatio));
      if (canvas[name] !== pixels) canvas[name] = pixels;
    }
    const projection =
      { height: height.selectedIndex, turn: turn.valueAsNumber, exchange: exchange.valueAsNumber };
    const transform = transformFor(projection);
    radius = Math.hypot(...transform.half);
    const view = viewProjection(pose, radius, canvas.width / canvas.height);
    draw(projection, transform, view);
    const axes = find("svg", SVGSVGElement);
    axes.style.height = `${canvas.clientHeight}px`;
    drawAxes(axes, transform, view);
  }

  function redraw() {
    if (!waiting) requestAnimationFrame(frame);
    waiting = true;
  }

  function reset() {
    Object.assign(pose, structuredClone(scene.pose));
    height.selectedIndex = scene.projection.height;
    turn.valueAsNumber = scene.projection.turn;
    exchange.valueAsNumber = scene.projection.exchange;
    play.checked = false;
    redraw();
  }

  height.append(...scene.heights.map((name) => new Option(name)));
  exchange.max = String(scene.exchanges.at(-1));
  find("form", HTMLFormElement).addEventListener("input", redraw);
  find("[name=home]", HTMLButtonElement).addEventListener("click", reset);
  attachControls(canvas, pose, () => radius, redraw);
  new ResizeObserver(redraw).observe(canvas);
  canvas.addEventListener("webglcontextlost", (event) => {
    event.preventDefault();
    showMessage(
      "The browser has taken the graphics context away. Reload if the surface does not return.",
    );
  });
  canvas.addEventListener("webglcontextrestored", () => {
    renderer(gl, scene).then((restored) => {
      draw = restored;
      showMessage("");
      redraw();
    }, fail);
  });
  showMessage("");
  reset();
}

function start() {
  /** @type {import("./scene.js").Scene} */
  const scene = JSON.parse(find("#scene", HTMLScriptElement).text);
  document.documentElement.style.background = `rgb(${scene.background.join()})`;
  document.documentElement.style.colorScheme = scene.dark ? "dark" : "light";
  const canvas = find("canvas", HTMLCanvasElement);
  const gl = canvas.getContext("webgl2");
  if (gl) show(canvas, gl, scene).catch(fail);
  else showMessage("This page needs WebGL2, which this browser lacks or has turned off.");
}

start();
