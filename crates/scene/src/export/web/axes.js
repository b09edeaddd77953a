// Numbers the outline of the scene's box, in SVG over the picture. The surface stays inside the box,
// so nothing here covers it.

/**
 * @param {SVGSVGElement} svg
 * @param {string} name
 * @param {Record<string, number>} attributes
 */
function addShape(svg, name, attributes) {
  const shape = document.createElementNS(svg.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value.toFixed(1));
  return svg.appendChild(shape);
}

/**
 * @param {SVGSVGElement} svg It lies exactly over the canvas.
 * @param {import("./scene.js").WorldTransform} transform
 * @param {import("./camera.js").ViewProjection} view
 */
export function drawAxes(svg, transform, { rows }) {
  /** @param {number[]} point */
  const project = (point) => {
    const [x, y, , w] = [0, 4, 8, 12].map((row) =>
      point.reduce((sum, c, k) => sum + c * rows[row + k], rows[row + 3]));
    return [((1 + x / w) * svg.clientWidth) / 2, ((1 - y / w) * svg.clientHeight) / 2];
  };
  const centre = project([0, 0, 0]);
  /** @type {{x: number, y: number, letters: number}[]} */
  const written = [];
  svg.replaceChildren();
  transform.ticks.forEach((ticks, axis) => {
    const half = transform.half[axis];
    const edges = [[-1, -1], [-1, 1], [1, -1], [1, 1]].map((signs) => {
      /** @param {number} t */
      const at = (t) => project([...transform.half].map((size, k) =>
        (k === axis ? t : size * signs[(k + 2 - axis) % 3])));
      const [[x1, y1], [x2, y2]] = [at(-half), at(half)];
      const length = Math.hypot(x2 - x1, y2 - y1);
      const normal = [(y1 - y2) / length, (x2 - x1) / length];
      const distance = normal[0] * (x1 - centre[0]) + normal[1] * (y1 - centre[1]);
      const [dx, dy] = normal.map((c) => c * Math.sign(distance));
      // Heights are read on the left, and the plane along the bottom.
      const score = Math.abs(distance) * Math.sign(axis === 2 ? -dx : dy - 0.01 * dx);
      return { at, ends: { x1, y1, x2, y2 }, length, dx, dy, score };
    });
    const { at, ends, length, dx, dy } = edges.reduce((a, b) => (b.score > a.score ? b : a));
    if (!(length > 30)) return;
    addShape(svg, "line", ends);
    if (!ticks) return;

    const [title, numbers] = ticks;
    // How far a text reaches outwards from its middle, at about 7.5 pixels a letter.
    /** @param {string} text */
    const reach = (text) => 3.75 * text.length * Math.abs(dx) + 8 * Math.abs(dy);
    /** @type {(text: string, t: number, gap: number) => void} */
    const write = (text, t, gap) => {
      const [x, y] = at(t).map((c, k) => c + [dx, dy][k] * (gap + reach(text)));
      const overlaps = written.some((other) =>
        Math.abs(other.x - x) < 4 * (other.letters + text.length) && Math.abs(other.y - y) < 13);
      if (overlaps) return;
      written.push({ x, y, letters: text.length });
      addShape(svg, "text", { x, y }).textContent = text;
    };
    const widest = Math.max(0, ...numbers.map(([, text]) => text.length));
    const needed = Math.min((7.5 * widest + 8) / Math.abs(dy), 16 / Math.abs(dx));
    const every = Math.ceil((needed * numbers.length) / length);
    numbers.forEach(([t, text], index) => {
      const [x1, y1] = at(t);
      addShape(svg, "line", { x1, y1, x2: x1 + 5 * dx, y2: y1 + 5 * dy });
      if (index % every === 0) write(text, t, 8);
    });
    write(title, 0, 14 + 2 * reach("0".repeat(widest)));
  });
}
