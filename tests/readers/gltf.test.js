// Khronos's validator reads our .glb files.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { validateBytes } from "gltf-validator";
import { CURVES, make } from "./product.js";

const WARNING = 1;

for (const flags of [
  ...CURVES.map((curve) => [curve]),
  ["folium", "--solid"],
  ["folium", "--height", "arg", "--sheet", "2", "--bare"],
]) {
  test(`the glTF validator accepts ${flags.join(" ")}`, async () => {
    const { path, triangles } = make("export", "model.glb", ...flags);
    const { issues, info } = await validateBytes(new Uint8Array(readFileSync(path)));
    assert.deepEqual(issues.messages.filter(({ severity }) => severity <= WARNING), []);
    assert.equal(info.totalTriangleCount, triangles);
    assert.ok(info.hasTextures);
  });
}
