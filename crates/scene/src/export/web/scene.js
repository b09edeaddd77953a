// The data that the page carries, which `page.rs` writes.

/**
 * @typedef {object} Scene
 * @property {string} vertices Base64: for each, the point (u, w) and the tangent, as 8 floats.
 * @property {string} sheets Base64: a byte for each vertex.
 * @property {number} sheetCount
 * @property {Mark[]} marks
 * @property {Ticks[]} ticks The distinct numberings of an axis.
 * @property {(number | null)[][] | null} axes For each transform, three indices into `ticks`.
 * @property {string} triangles Base64: three 32-bit indices each.
 * @property {string} transforms Base64: floats, by height, then exchange, then turn.
 * @property {string[]} heights The height functions' names.
 * @property {number[]} heightKinds Their constants in `projection.glsl`.
 * @property {number[]} turns The angles at which there are transforms, in rising order.
 * @property {number[]} exchanges
 * @property {Projection} projection
 * @property {import("./camera.js").Pose} pose
 * @property {number[]} cut
 * @property {number} scheme
 * @property {number[]} palette
 * @property {string | null} image Base64: a PNG file.
 * @property {number[]} imageScale
 * @property {number[]} background
 * @property {boolean} dark
 * @property {number} opacity
 * @property {boolean} bare
 * @property {string} vertexShader
 * @property {string} fragmentShader
 */

/** @typedef {{height: number, turn: number, exchange: number}} Projection */

/** @typedef {{point: number[], onTop: boolean, sheet: number, discs: number[][]}} Mark */

/** @typedef {[title: string, numbers: [place: number, text: string][]]} Ticks */

/** @typedef {ReturnType<typeof fields> & {ticks: (Ticks | null)[]}} WorldTransform */

const TRANSFORM_FLOATS = 38;

/** @param {string} base64 */
export function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

/** @param {Float32Array} floats */
function fields(floats) {
  return {
    rotation: floats.subarray(0, 16),
    shift: floats.subarray(16, 20),
    pivot: floats.subarray(20, 24),
    height: floats.subarray(24, 28),
    compression: floats.subarray(28, 32),
    half: floats.subarray(32, 35),
    period: floats[35],
    limit: floats[36],
    stack: floats[37],
  };
}

/**
 * The two of `angles` on either side of `angle`, by index, each with its weight.
 * @param {number[]} angles
 * @param {number} angle
 */
function between(angles, angle) {
  const found = angles.findIndex((other) => other > angle);
  const upper = found < 0 ? angles.length - 1 : Math.max(found, 1);
  const t = (angle - angles[upper - 1]) / (angles[upper] - angles[upper - 1]);
  return [[upper - 1, 1 - t], [upper, t]];
}

/**
 * Gives the world transform for any projection. The desktop program framed the surface for a grid
 * of angles, so the page needs no copy of its rules and only interpolates.
 * @param {Scene} scene
 * @returns {(projection: Projection) => WorldTransform}
 */
export function transforms(scene) {
  const table = new Float32Array(decode(scene.transforms).buffer);
  return ({ height, turn, exchange }) => {
    const corners = between(scene.exchanges, exchange).flatMap(([row, rowWeight]) =>
      between(scene.turns, turn).map(([column, weight]) => {
        const index = (height * scene.exchanges.length + row) * scene.turns.length + column;
        const floats = table.subarray(index * TRANSFORM_FLOATS, (index + 1) * TRANSFORM_FLOATS);
        // Far from 0, moduli and phases are in another form, which does not mix with the first.
        return { index, floats, weight: weight * rowWeight, far: fields(floats).height[2] < 1 };
      }),
    );
    const nearest = corners.reduce((a, b) => (b.weight > a.weight ? b : a));
    const linear = scene.heightKinds[height] % 4 === 0;
    const mixed = corners.filter((corner) => linear || corner.far === nearest.far);
    const total = mixed.reduce((sum, corner) => sum + corner.weight, 0);
    const floats = nearest.floats.map((_, k) =>
      mixed.reduce((sum, { floats, weight }) => sum + (floats[k] * weight) / total, 0));
    // Between two numberings of an axis, neither is true.
    const ticks = (scene.axes?.[nearest.index] ?? []).map((own, axis) => {
      const agree = mixed.every(({ index, weight }) =>
        weight < 1e-4 || scene.axes?.[index][axis] === own);
      return agree && own !== null ? scene.ticks[own] : null;
    });
    return { ...fields(floats), ticks };
  };
}
