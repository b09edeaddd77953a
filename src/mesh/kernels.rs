//! The mesher's pipelines: each compiled when first needed, and then kept.

use std::collections::HashMap;

use super::Shape;
use super::plan::Plan;
use super::tables::has_texels;
use crate::Result;
use crate::gpu::{ComputePipeline, Gpu, Layout, Shader};
use crate::limits::MAX_SHEETS;
use crate::scene::Method;
use crate::shaders::mesh::constant::{
    FINE, ORDER, PREDICTS, SEEDS, SHEETS, TEXELS, UNROLLED_SHEETS,
};
use crate::shaders::mesh::{
    ASSEMBLE_COMP, FAN_COMP, PAPER_COMP, SOLVE_COMP, SOLVER_ONLY_COMP, SORT_COMP, SPLIT_COMP,
    TEST_COMP, WIDEN_COMP,
};

/// Past this many pipelines, a long visit to many curves starts afresh.
const MOST_KEPT: usize = 256;

/// The pipelines of one build.
#[derive(Clone)]
pub struct Kernels {
    /// For the first vertices and for midpoints. `None` if the curve has too many terms for floats.
    pub solve: Option<[ComputePipeline; 2]>,
    /// On the upper rung of the precision ladder.
    pub widen: Option<ComputePipeline>,
    pub test: ComputePipeline,
    pub sort: ComputePipeline,
    pub split: ComputePipeline,
    pub assemble: ComputePipeline,
    pub fan: ComputePipeline,
}

type Constants = Vec<(u32, u32)>;

pub struct Library {
    pub layout: Layout,
    has_texels: bool,
    compiled: HashMap<(&'static str, Constants), ComputePipeline>,
}

impl Library {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let widest = [&SOLVE_COMP, &PAPER_COMP, &WIDEN_COMP];
        let layout = Layout::new(gpu, "mesh", &widest)?;
        Ok(Self { layout, has_texels: has_texels(gpu.adapter()), compiled: HashMap::new() })
    }

    pub fn kernels(&mut self, plan: &Plan, is_fine: bool) -> Result<Kernels> {
        if self.compiled.len() > MOST_KEPT {
            self.compiled.clear();
        }
        let (shape, fine) = (&plan.shape, (FINE, u32::from(is_fine)));
        let sheets = shape.sheets() as u32;
        let (shader, order) = match plan.method {
            Method::Paper => (&PAPER_COMP, 1),
            Method::Sharp => (&SOLVE_COMP, if shape.degree() <= 8 { 3 } else { 5 }),
        };
        let mut solve = |seeds| {
            self.get(
                shader,
                [shape.constants(), vec![fine, (ORDER, order), (SEEDS, seeds)]].concat(),
            )
        };
        let solve = if plan.fits_floats() { Some([solve(1)?, solve(0)?]) } else { None };
        let room = if sheets <= 8 { 8 } else { MAX_SHEETS as u32 };
        let wide = vec![fine, (SHEETS, room), (ORDER, 5), (UNROLLED_SHEETS, 0)];
        let predicts = (PREDICTS, u32::from(plan.method == Method::Sharp));
        Ok(Kernels {
            solve,
            widen: is_fine.then(|| self.get(&WIDEN_COMP, wide)).transpose()?,
            test: self.get(&TEST_COMP, vec![fine])?,
            sort: self.get(&SORT_COMP, vec![fine])?,
            split: self.get(&SPLIT_COMP, vec![fine])?,
            assemble: self.get(&ASSEMBLE_COMP, vec![fine, (SHEETS, sheets), predicts])?,
            fan: self.get(&FAN_COMP, vec![fine])?,
        })
    }

    pub fn solver_only(&mut self, shape: &Shape) -> Result<ComputePipeline> {
        self.get(&SOLVER_ONLY_COMP, [shape.constants(), vec![(ORDER, 0)]].concat())
    }

    fn get(&mut self, shader: &Shader, mut constants: Constants) -> Result<ComputePipeline> {
        constants.push((TEXELS, self.has_texels.into()));
        let key = (shader.name, constants);
        if let Some(known) = self.compiled.get(&key) {
            return Ok(known.clone());
        }
        let pipeline = ComputePipeline::new(&self.layout, shader, &key.1)?;
        self.compiled.insert(key, pipeline.clone());
        Ok(pipeline)
    }
}
