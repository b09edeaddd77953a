"""trimesh and lib3mf read our solids and textured models."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import lib3mf
import numpy as np
import trimesh

# Beyond the plain curves: coincident sheets, a funnel, a helicoid, and one sheet's own rim.
SOLIDS = [[curve] for curve in os.environ["CURVES"].split()] + [
    ["sqrt", "--height", "abs"],
    ["folium", "--height", "logabs"],
    ["folium", "--height", "arg"],
    ["folium", "--sheet", "2"],
]


class Readers(unittest.TestCase):
    def export(self, name: str, *flags: str) -> tuple[Path, int]:
        """The file, and the number of triangles that it is said to hold."""
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / name
        command = [os.environ["MONODROME"], "export", *flags, "--json", "-o", str(path)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        return path, json.loads(done.stdout)["triangles"]

    def test_an_stl_is_a_volume_once_equal_vertices_are_merged(self) -> None:
        for flags in SOLIDS:
            with self.subTest(flags):
                path, triangles = self.export("solid.stl", *flags)
                mesh = trimesh.load_mesh(path)
                self.assertTrue(mesh.is_volume)
                self.assertEqual(len(mesh.faces), triangles)
                self.assertGreater(mesh.area_faces.min(), 0)
                self.assertAlmostEqual(mesh.extents.max(), 100, delta=0.01)
                self.assertLess(triangles, 1_000_000)
                self.assertLess(path.stat().st_size, 64e6)

    def test_a_3mf_is_manifold_oriented_and_textured_in_strict_mode(self) -> None:
        for flags in SOLIDS:
            with self.subTest(flags):
                path, triangles = self.export("solid.3mf", *flags)
                model = lib3mf.get_wrapper().CreateModel()
                reader = model.QueryReader("3mf")
                reader.SetStrictModeActive(True)
                reader.ReadFromFile(str(path))
                self.assertEqual(reader.GetWarningCount(), 0)
                meshes = model.GetMeshObjects()
                self.assertTrue(meshes.MoveNext())
                mesh = meshes.GetCurrentMeshObject()
                self.assertTrue(mesh.IsManifoldAndOriented())
                self.assertEqual(mesh.GetTriangleCount(), triangles)
                self.assertEqual(model.GetTexture2Ds().Count(), 1)
                self.assertLess(triangles, 1_000_000)
                self.assertLess(path.stat().st_size, 64e6)

    def test_a_flat_sheet_has_the_size_and_wall_asked_for(self) -> None:
        path, _ = self.export("slab.stl", "y - 1", "--span=2,1", "--size-mm=60", "--wall-mm=3")
        np.testing.assert_allclose(trimesh.load_mesh(path).extents, [60, 30, 3], atol=0.01)

    def test_a_texture_gives_the_phase_of_y_at_each_face(self) -> None:
        """On y = x, with y up, the phase can be read off a face's position."""
        for name in ["plane.glb", "a plane é.obj"]:
            with self.subTest(name):
                mesh = trimesh.load_mesh(self.export(name, "y - x", "--span=2")[0])
                material = mesh.visual.material
                image = material.image if name.endswith("obj") else material.baseColorTexture
                u, v = (mesh.visual.uv[mesh.faces].mean(1) % 1).T
                pixels = np.asarray(image.convert("HSV"), float)
                hue = pixels[(-v * image.height).astype(int), (u * image.width).astype(int), 0]
                x = mesh.triangles_center[:, 0] - 1j * mesh.triangles_center[:, 2]
                miss = np.angle(np.exp(2j * np.pi * hue / 255) / x)
                self.assertLess(abs(miss[abs(x) > 0.005]).max(), 0.05)
