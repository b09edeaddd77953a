//! The mesher's pipelines: each compiled when first needed, and then kept.

use std::collections::HashMap;

use monodrome_base::parallel;

use super::capacity::can_read_as_texels;
use super::precision::Precision;
use super::shape::PolynomialShape;
use super::tuning::{SolverLayout, Tuning};
use crate::Result;
use crate::gpu::prelude::*;
use crate::gpu::{ComputePipeline, Gpu, PipelineLayout, Shader};
use crate::scene::Method;
use crate::shaders::mesh::spec_id::{
    EXTENDED, HOLDS_ROOTS, HOLDS_TERMS, ORDER, OVERLAPS, SEEDS, SHARP, SHEETS, TEXELS,
    UNROLLED_SHEETS,
};
use crate::shaders::mesh::{
    ASSEMBLE_COMP, FAN_COMP, FOLLOW_COMP, MAX_HELD_TERMS, PAPER_COMP, PAPER_COOPERATIVE_COMP,
    REFINE_EDGES_COMP, REFINE_TRIANGLES_COMP, SOLVE_COMP, SOLVE_COOPERATIVE_COMP, SOLVER_ONLY_COMP,
    SOLVER_ONLY_COOPERATIVE_COMP, SORT_COMP, SPLIT_COMP, TEST_COMP, VIEW_COMP, WIDEN_COMP,
    WIDEN_COOPERATIVE_COMP,
};

/// Past this many pipelines the cache starts afresh, so that a long run stays small.
const MAX_CACHED: usize = 256;

/// The pipelines of one build.
#[derive(Clone)]
pub struct Kernels {
    /// What they were chosen for.
    pub tuning: Tuning,
    /// For seeds and for midpoints, which differ only in the paper's method. `None` if f has too many terms for single precision.
    pub solve: Option<[ComputePipeline; 2]>,
    /// Only in extended precision.
    pub widen: Option<ComputePipeline>,
    pub test: ComputePipeline,
    pub sort: ComputePipeline,
    pub split: ComputePipeline,
    pub assemble: ComputePipeline,
    pub fan: ComputePipeline,
    /// Those of the other passes that the build has asked for.
    pub optional: Vec<(OptionalPass, ComputePipeline)>,
}

/// A pass that only some builds run. Its pipeline is compiled when the first of them does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptionalPass {
    View,
    Follow,
    RefineEdges,
    RefineTriangles,
}

impl OptionalPass {
    /// Those that are part of the assembly.
    pub const ASSEMBLY: [Self; 3] = [Self::Follow, Self::RefineEdges, Self::RefineTriangles];

    /// Those that a build of the sharp method may run on a polynomial of that shape.
    pub fn all(shape: &PolynomialShape) -> &'static [Self] {
        let all = &[Self::View, Self::Follow, Self::RefineEdges, Self::RefineTriangles];
        if shape.fits_single_precision() { all } else { &all[..2] }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::View => "view",
            Self::Follow => "follow",
            Self::RefineEdges => "refine edges",
            Self::RefineTriangles => "refine triangles",
        }
    }

    pub fn variant(self, shape: &PolynomialShape, precision: Precision) -> KernelVariant {
        let extended = vec![(EXTENDED, u32::from(precision == Precision::Extended))];
        // Refined edges join only vertices that floats have solved.
        let holds_terms = (HOLDS_TERMS, (shape.terms() <= MAX_HELD_TERMS as usize).into());
        let refining = || [shape.constants(), vec![(ORDER, 0), holds_terms]].concat();
        match self {
            Self::View => KernelVariant(&VIEW_COMP, extended),
            Self::Follow => {
                let fits = shape.fits_single_precision();
                let own = if fits { refining() } else { vec![(OVERLAPS, 0)] };
                KernelVariant(&FOLLOW_COMP, [extended, own].concat())
            }
            Self::RefineEdges => KernelVariant(&REFINE_EDGES_COMP, refining()),
            Self::RefineTriangles => KernelVariant(&REFINE_TRIANGLES_COMP, refining()),
        }
    }
}

/// Pairs of a specialization id and a value.
type Constants = Vec<(u32, u32)>;

/// A shader, with the values of its specialization constants.
#[derive(Clone)]
pub struct KernelVariant(&'static Shader, Constants);

impl KernelVariant {
    /// The serial shader or the cooperative one, as `layout` says, with its constants added.
    fn solver(
        [serial, cooperative]: [&'static Shader; 2],
        layout: SolverLayout,
        constants: Constants,
    ) -> Self {
        let shader = if layout.is_cooperative() { cooperative } else { serial };
        Self(shader, [constants, layout.constants()].concat())
    }

    pub fn is_widen(&self) -> bool {
        self.0.name == WIDEN_COMP.name
    }

    fn key(&self) -> (&'static str, Constants) {
        (self.0.name, self.1.clone())
    }
}

/// The pipelines compiled so far, and the layout that they share.
pub struct KernelCache {
    gpu: Gpu,
    pub layout: PipelineLayout,
    pub tuning: Tuning,
    /// The most scratch memory that any pipeline so far needs. Drivers keep that much.
    pub scratch_bytes: u64,
    has_texels: bool,
    compiled: HashMap<(&'static str, Constants), ComputePipeline>,
    /// Those of them that have been compiled since the last [`Self::take_new`].
    new: Vec<KernelVariant>,
}

impl KernelCache {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        // Between them, these use every binding.
        let shaders = [&SOLVE_COMP, &PAPER_COMP, &WIDEN_COMP, &VIEW_COMP];
        let layout = gpu.create_pipeline_layout("mesh", &shaders)?;
        Ok(Self {
            gpu: gpu.clone(),
            layout,
            tuning: Tuning::of_device(gpu.limits()),
            scratch_bytes: 0,
            has_texels: can_read_as_texels(gpu.limits()),
            compiled: HashMap::new(),
            new: Vec::new(),
        })
    }

    /// The pipelines for a build. Those that are new are compiled side by side.
    pub fn kernels(
        &mut self,
        shape: &PolynomialShape,
        method: Method,
        precision: Precision,
    ) -> Result<Kernels> {
        let is_extended = precision == Precision::Extended;
        if self.compiled.len() > MAX_CACHED {
            self.compiled.clear();
        }
        let (tuning, extended) = (self.tuning, (EXTENDED, u32::from(is_extended)));
        let sharp = (SHARP, u32::from(method == Method::Sharp));
        let (shaders, order) = match method {
            Method::Paper => ([&PAPER_COMP, &PAPER_COOPERATIVE_COMP], 1),
            _ => ([&SOLVE_COMP, &SOLVE_COOPERATIVE_COMP], if shape.degree() <= 8 { 3 } else { 5 }),
        };
        let solve = shape.fits_single_precision().then(|| {
            let own = |seeds| {
                [shape.degree_constants(), vec![extended, sharp, (ORDER, order), (SEEDS, seeds)]]
            };
            [u32::from(method == Method::Paper), 0].map(|seeds| {
                KernelVariant::solver(shaders, tuning.solve(shape), own(seeds).concat())
            })
        });
        let widen = is_extended.then(|| {
            let constants = vec![extended, (ORDER, 5), (UNROLLED_SHEETS, 0)];
            KernelVariant::solver(
                [&WIDEN_COMP, &WIDEN_COOPERATIVE_COMP],
                tuning.widen(shape),
                constants,
            )
        });
        let assemble = KernelVariant(
            &ASSEMBLE_COMP,
            vec![
                extended,
                (SHEETS, shape.sheets() as u32),
                sharp,
                (HOLDS_ROOTS, tuning.holds_roots(shape, precision).into()),
            ],
        );
        let [test, sort, split, fan] = [&TEST_COMP, &SORT_COMP, &SPLIT_COMP, &FAN_COMP]
            .map(|shader| KernelVariant(shader, vec![extended, sharp]));

        let slowest_first = widen.iter().chain(solve.iter().flatten());
        self.compile(slowest_first.chain([&split, &assemble, &fan, &test, &sort]))?;
        let get = |variant: KernelVariant| self.compiled[&variant.key()].clone();
        Ok(Kernels {
            tuning,
            solve: solve.map(|both| both.map(get)),
            widen: widen.map(get),
            test: get(test),
            sort: get(sort),
            split: get(split),
            assemble: get(assemble),
            fan: get(fan),
            optional: Vec::new(),
        })
    }

    /// The pipelines of those passes, in their order.
    pub fn optional(
        &mut self,
        passes: &[OptionalPass],
        shape: &PolynomialShape,
        precision: Precision,
    ) -> Result<Vec<(OptionalPass, ComputePipeline)>> {
        let variants: Vec<_> = passes.iter().map(|pass| pass.variant(shape, precision)).collect();
        self.compile(&variants)?;
        let pipelines = variants.iter().map(|variant| self.compiled[&variant.key()].clone());
        Ok(passes.iter().copied().zip(pipelines).collect())
    }

    /// The pipeline of `solver_only.comp`.
    pub fn solver_only(&mut self, shape: &PolynomialShape) -> Result<ComputePipeline> {
        let variant = KernelVariant::solver(
            [&SOLVER_ONLY_COMP, &SOLVER_ONLY_COOPERATIVE_COMP],
            self.tuning.solve(shape),
            [shape.degree_constants(), vec![(ORDER, 0)]].concat(),
        );
        self.pipeline(&variant)
    }

    pub fn pipeline(&mut self, variant: &KernelVariant) -> Result<ComputePipeline> {
        self.compile([variant])?;
        Ok(self.compiled[&variant.key()].clone())
    }

    /// What has been compiled since the last call, the slowest first.
    pub fn take_new(&mut self) -> Vec<KernelVariant> {
        std::mem::take(&mut self.new)
    }

    /// Compiles those of `wanted` that are new, side by side.
    fn compile<'a>(&mut self, wanted: impl IntoIterator<Item = &'a KernelVariant>) -> Result<()> {
        let is_new = |variant: &&KernelVariant| !self.compiled.contains_key(&variant.key());
        let mut new: Vec<_> = wanted.into_iter().filter(is_new).collect();
        new.dedup_by_key(|variant| variant.key());
        let texels = [(TEXELS, self.has_texels.into())];
        let made = parallel::map_expensive(&new, |KernelVariant(shader, constants)| {
            self.gpu.create_compute_pipeline(
                &self.layout,
                shader,
                &[constants, &texels[..]].concat(),
            )
        })?;
        let scratch = made.iter().map(|pipeline| self.gpu.statistics(pipeline).scratch_bytes());
        self.scratch_bytes = scratch.fold(self.scratch_bytes, u64::max);
        self.new.extend(new.iter().copied().cloned());
        self.compiled.extend(new.into_iter().map(KernelVariant::key).zip(made));
        Ok(())
    }
}
