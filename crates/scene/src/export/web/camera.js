// An orbiting camera, and the mouse, touch and key gestures that move it.

/**
 * Angles are in degrees, and the frame, centre and distance in radii of the scene's box.
 * @typedef {object} Pose
 * @property {number} azimuth
 * @property {number} elevation
 * @property {number[]} target The point looked at.
 * @property {number[]} frame Half the width and height that the picture holds at zoom 1.
 * @property {number[]} centre The picture's middle at zoom 1, rightwards and downwards of the target.
 * @property {number} zoom
 * @property {number} distance From the eye to the target.
 * @property {boolean} orthographic
 * @property {number[]} light The light's direction: rightwards, upwards and backwards.
 */

/** @typedef {ReturnType<typeof viewProjection>} ViewProjection */

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * Unit vectors to the picture's right, to its top, and towards the viewer.
 * @param {Pose} pose
 */
function axes(pose) {
  const [a, e] = [pose.azimuth, pose.elevation].map((degrees) => (degrees * Math.PI) / 180);
  const [sin, cos, rise, run] = [Math.sin(a), Math.cos(a), Math.sin(e), Math.cos(e)];
  return [[cos, sin, 0], [-sin * rise, cos * rise, run], [sin * run, -cos * run, rise]];
}

/**
 * Half the picture's height at zoom 1.
 * @param {Pose} pose
 * @param {number} aspect
 */
function halfFrame(pose, aspect) {
  return Math.max(pose.frame[1], pose.frame[0] / aspect);
}

/**
 * The matrix from the scene's box to clip space, and the directions for lighting.
 * @param {Pose} pose
 * @param {number} radius
 * @param {number} aspect
 */
export function viewProjection(pose, radius, aspect) {
  const [right, up, back] = axes(pose);
  const halfHeight = (halfFrame(pose, aspect) * radius) / pose.zoom;
  const depth = 1.5 * radius + Math.hypot(...pose.target);
  const distance = Math.max(pose.distance * radius, 1.25 * depth);
  const convergence = pose.orthographic ? 0 : 1 / distance;
  /** @type {(axis: number[], scale: number, offset: number) => number[]} */
  const row = (axis, scale, offset) =>
    [...axis.map((c) => c * scale), offset - dot(axis, pose.target) * scale];
  const rows = [
    row(right, 1 / (halfHeight * aspect), 0),
    row(up, 1 / halfHeight, 0),
    row(back, -1 / depth, depth * convergence),
    row(back, -convergence, 1),
  ];
  // Close up, the target belongs in the middle.
  const shift = 1 / (halfFrame(pose, aspect) * Math.max(pose.zoom, 1));
  rows[0] = rows[0].map((c, k) => c - (rows[3][k] * shift * pose.centre[0]) / aspect);
  rows[1] = rows[1].map((c, k) => c + rows[3][k] * shift * pose.centre[1]);
  const toLight = [0, 1, 2].map((k) => dot(pose.light, [right[k], up[k], back[k]]));
  return { rows: rows.flat(), toEye: back, toLight };
}

/**
 * Lets the user move `pose`.
 * @param {HTMLElement} canvas
 * @param {Pose} pose
 * @param {() => number} radius The radius of the scene's box.
 * @param {() => void} changed
 */
export function attachControls(canvas, pose, radius, changed) {
  const side = () => Math.min(canvas.clientWidth, canvas.clientHeight);
  /** @type {(dx: number, dy: number) => void} */
  const orbit = (dx, dy) => {
    pose.orthographic = false;
    pose.azimuth -= (dx * 220) / side();
    pose.elevation = clamp(pose.elevation + (dy * 220) / side(), -90, 90);
  };
  /** @type {(dx: number, dy: number) => void} */
  const pan = (dx, dy) => {
    const [right, up] = axes(pose);
    const { clientWidth: width, clientHeight: height } = canvas;
    const scale = (2 * halfFrame(pose, width / height) * radius()) / (pose.zoom * height);
    pose.target = pose.target.map((c, k) => c + scale * (dy * up[k] - dx * right[k]));
  };
  /** @param {number} factor */
  const zoom = (factor) => {
    pose.zoom = clamp(pose.zoom * factor, 0.05, 1000);
  };

  /** @type {Map<number, PointerEvent>} */
  const pressed = new Map();
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event);
  });
  for (const name of /** @type {const} */ (["pointerup", "pointercancel"])) {
    canvas.addEventListener(name, (event) => pressed.delete(event.pointerId));
  }
  canvas.addEventListener("pointermove", (event) => {
    const last = pressed.get(event.pointerId);
    if (!last) return;
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    const other = [...pressed.values()].find((pointer) => pointer !== last);
    if (other) {
      const [before, after] = [last, event].map((pointer) =>
        Math.max(1, Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY)));
      zoom(after / before);
      pan(dx / 2, dy / 2);
    } else if (event.shiftKey || event.buttons > 1) {
      pan(dx, dy);
    } else {
      orbit(dx, dy);
    }
    pressed.set(event.pointerId, event);
    changed();
  });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 0.002 : 0.05)));
    changed();
  }, { passive: false });

  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    ArrowLeft: () => orbit(-20, 0),
    ArrowRight: () => orbit(20, 0),
    ArrowUp: () => orbit(0, -20),
    ArrowDown: () => orbit(0, 20),
    "+": () => zoom(1.2),
    "=": () => zoom(1.2),
    "-": () => zoom(1 / 1.2),
  };
  canvas.addEventListener("keydown", (event) => {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    changed();
  });
}
