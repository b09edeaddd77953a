//! Finds the few triangles that the real curve and the slice run through, so that frames draw only
//! those. It searches again when the mesh or the line changes, and not when the view does.

use std::mem::offset_of;

use super::frame::Frame;
use super::pipelines::{FramePipelines, Pipelines};
use super::slice::Slice;
use super::uniforms;
use crate::Result;
use crate::gpu::prelude::*;
use crate::gpu::{Access, Buffer, BufferUsage, Gpu, MemoryLocation, Recorder};
use crate::mesh::Mesh;
use crate::shaders::mesh::DrawCommands;
use crate::shaders::render::{
    FrameUniforms, SLICE_WORKGROUP_SIZE, SliceLists, SliceMarks, TRIANGLES_PER_WORD, binding,
    stride,
};

/// All that decides which triangles are listed.
#[derive(Clone, Copy, PartialEq)]
struct Search {
    mesh: u64,
    line: [f32; 4],
    tolerance: f32,
    component: i32,
}

/// The triangles of both slices. Its buffers only ever grow, and all frames in flight share them.
pub struct SliceFinder {
    marks: Buffer,
    lists: Buffer,
    /// The triangles that the buffers have room for.
    capacity: u64,
    /// What each list holds.
    listed: [Option<Search>; 2],
}

impl SliceFinder {
    /// With room for a mesh of `capacity` triangles, all of which may be in either slice.
    pub fn new(gpu: &Gpu, capacity: u64) -> Result<Self> {
        let words = capacity.div_ceil(TRIANGLES_PER_WORD.into());
        let marks = size_of::<SliceMarks>() as u64 + words * stride::SLICE_MARKS as u64;
        let lists =
            size_of::<SliceLists>() as u64 + 2 * (capacity + 1) * stride::SLICE_LISTS as u64;
        let buffer = |name, bytes, usage| {
            gpu.create_buffer(name, bytes, BufferUsage::STORAGE | usage, MemoryLocation::Device)
        };
        Ok(Self {
            marks: buffer("slice marks", marks, BufferUsage::empty())?,
            lists: buffer("slice lists", lists, BufferUsage::INDIRECT)?,
            capacity,
            listed: [None; 2],
        })
    }

    /// The shaders' `SliceLists`, as the last update leaves it.
    pub fn lists(&self) -> &Buffer {
        &self.lists
    }

    /// Records a search for each of the frame's slices whose list is out of date. `values` are what
    /// `uniform_buffer` holds. Draws need a barrier after it.
    pub fn update(
        &mut self,
        recorder: &mut Recorder,
        frame: &Frame,
        (shared, pipelines): (&Pipelines, &FramePipelines),
        (values, uniform_buffer): (&FrameUniforms, &Buffer),
    ) -> Result<()> {
        let (gpu, mesh) = (shared.gpu(), frame.mesh);
        for slice in Slice::shown(frame) {
            let search = Search {
                mesh: mesh.id,
                line: values.slices[slice as usize],
                tolerance: values.tolerance,
                component: values.component,
            };
            let is_stale = self.listed[slice as usize] != Some(search);
            let Some([mark, list]) = pipelines.search(slice).filter(|_| is_stale) else { continue };
            let triangles = most_triangles(mesh);
            if self.capacity < triangles {
                *self = Self::new(gpu, triangles)?;
            }
            let mut buffers = uniforms::buffers(uniform_buffer, mesh);
            buffers.push((binding::SLICE_MARKS, self.marks.clone()));
            buffers.push((binding::SLICE_LISTS, self.lists.clone()));
            let bindings = gpu.create_bindings(
                "slice",
                shared.slice_layout(),
                &uniforms::resources(&buffers),
            )?;
            let workgroups = triangles.div_ceil((TRIANGLES_PER_WORD * SLICE_WORKGROUP_SIZE).into());
            recorder.pass("slice", |recorder| {
                let work = Access::COMPUTE | Access::TRANSFER;
                recorder.barrier(work | Access::DRAW, work);
                let count = offset_of!(DrawCommands, unindexed.vertex_count) as u64;
                recorder.copy(
                    &mesh.geometry().draw,
                    count,
                    &self.marks,
                    0,
                    size_of::<u32>() as u64,
                );
                recorder.barrier(Access::TRANSFER, Access::COMPUTE);
                recorder.bind(&bindings);
                recorder.dispatch(mark, workgroups as u32);
                recorder.barrier(Access::COMPUTE, Access::COMPUTE);
                recorder.dispatch(list, 1);
            });
            self.listed[slice as usize] = Some(search);
        }
        Ok(())
    }
}

/// The triangles that the mesh's index buffer has room for. How many it holds is known on the GPU.
fn most_triangles(mesh: &Mesh) -> u64 {
    mesh.geometry().indices.size() / (3 * stride::INDICES) as u64
}
