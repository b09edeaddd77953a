// Draws the surface with WebGL2.

import { decode } from "./scene.js";

/**
 * @callback Draw
 * @param {import("./scene.js").Projection} projection
 * @param {import("./scene.js").WorldTransform} transform
 * @param {import("./camera.js").ViewProjection} view
 * @returns {void}
 */

/**
 * @param {WebGL2RenderingContext} gl
 * @param {import("./scene.js").Scene} scene
 */
function link(gl, scene) {
  const program = gl.createProgram();
  let log = "";
  for (const [kind, source] of /** @type {const} */ ([
    [gl.VERTEX_SHADER, scene.vertexShader],
    [gl.FRAGMENT_SHADER, scene.fragmentShader],
  ])) {
    const shader = gl.createShader(kind);
    if (!shader) throw new Error("the graphics context was lost");
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    log += gl.getShaderInfoLog(shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    throw new Error(log + gl.getProgramInfoLog(program));
  }
  return program;
}

/** The attributes' locations in `vertex.glsl`. */
const [POINT, TANGENT, SHEET] = [0, 1, 2];

/**
 * Returns the number of indices.
 * @param {WebGL2RenderingContext} gl
 * @param {import("./scene.js").Scene} scene
 */
async function upload(gl, scene) {
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, decode(scene.vertices), gl.STATIC_DRAW);
  for (const attribute of [POINT, TANGENT]) {
    gl.vertexAttribPointer(attribute, 4, gl.FLOAT, false, 32, 16 * attribute);
  }
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, decode(scene.sheets), gl.STATIC_DRAW);
  gl.vertexAttribPointer(SHEET, 1, gl.UNSIGNED_BYTE, false, 1, 0);
  const indices = decode(scene.triangles);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);

  const image = scene.image
    ? await createImageBitmap(new Blob([decode(scene.image)], { type: "image/png" }))
    : new ImageData(1, 1);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  gl.generateMipmap(gl.TEXTURE_2D);
  return indices.length / 4;
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {import("./scene.js").Scene} scene
 * @returns {Promise<Draw>}
 */
export async function renderer(gl, scene) {
  const program = link(gl, scene);
  const count = await upload(gl, scene);
  /** @param {string} name */
  const at = (name) => gl.getUniformLocation(program, name);
  gl.useProgram(program);
  gl.uniform4fv(at("cut"), scene.cut);
  gl.uniform1f(at("sheetCount"), scene.sheetCount);
  gl.uniform1i(at("scheme"), scene.scheme);
  gl.uniform4fv(at("palette"), scene.palette);
  gl.uniform2fv(at("imageScale"), scene.imageScale);
  gl.uniform1i(at("bare"), Number(scene.bare));
  const [red, green, blue] = scene.background;
  gl.clearColor(red / 255, green / 255, blue / 255, 1);

  // Transparent sheets filter a light background and brighten a dark one, in any order.
  const clear = scene.dark ? 0 : 1;
  gl.uniform4f(at("translucency"), clear, clear, clear, scene.opacity);
  if (scene.opacity >= 1) gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(gl.LEQUAL);
  if (scene.dark) gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_COLOR);
  else gl.blendFunc(gl.ZERO, gl.SRC_COLOR);

  return (projection, transform, view) => {
    const isUpright = projection.exchange % 180 === 0;
    const sides = isUpright ? [1e30, 1e30] : transform.half.subarray(0, 2);
    gl.uniform3fv(at("bounds"), [...sides, transform.limit]);
    gl.uniform1f(at("stack"), transform.stack);
    gl.uniform4fv(at("transform.compression"), transform.compression);
    gl.uniformMatrix4fv(at("transform.rotation"), false, transform.rotation);
    gl.uniform4fv(at("transform.shift"), transform.shift);
    gl.uniform4fv(at("transform.pivot"), transform.pivot);
    gl.uniform4fv(at("transform.height"), transform.height);
    gl.uniform1i(at("heightKind"), scene.heightKinds[projection.height]);
    gl.uniform1f(at("period"), transform.period);
    gl.uniformMatrix4fv(at("viewProjection"), true, view.rows);
    gl.uniform3fv(at("toEye"), view.toEye);
    gl.uniform3fv(at("toLight"), view.toLight);

    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    if (scene.opacity < 1) gl.enable(gl.BLEND);
    for (const attribute of [POINT, TANGENT, SHEET]) gl.enableVertexAttribArray(attribute);
    gl.uniform4f(at("disc"), 0, 0, 0, 0);
    gl.uniform1i(at("onTop"), 0);
    for (const side of transform.period > 0 ? [1, -1] : [1]) {
      gl.uniform1f(at("side"), side);
      gl.drawElements(gl.TRIANGLES, count, gl.UNSIGNED_INT, 0);
    }

    gl.disable(gl.BLEND);
    for (const attribute of [POINT, TANGENT, SHEET]) gl.disableVertexAttribArray(attribute);
    gl.uniform1f(at("period"), 0);
    for (const mark of scene.marks.filter(({ onTop }) => isUpright || !onTop)) {
      gl.vertexAttrib4fv(POINT, mark.point);
      gl.vertexAttrib1f(SHEET, mark.onTop ? scene.sheetCount - 1 : mark.sheet);
      gl.uniform1i(at("onTop"), Number(mark.onTop));
      for (const [r, g, b, points] of mark.discs) {
        gl.uniform4f(at("disc"), r, g, b, 1.2 * points * devicePixelRatio);
        gl.drawArrays(gl.POINTS, 0, 1);
      }
    }
  };
}
