//! How each thing that is drawn on the surface looks. Symbols are black and white, since every
//! hue is taken by the surface under them.

use egui::epaint::{Shape, Stroke};
use egui::{Color32, Pos2, vec2};
use glam::Vec3;

use super::lines::Segment;

const WARNING_RED: Color32 = Color32::from_rgb(230, 0, 18);

/// A kind of mark or line on the surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    BranchPoint,
    SingularPoint,
    Pole,
    Unresolved,
    RealCurve,
    Slice,
    BranchCut,
    /// Where two sheets pass through each other in the picture alone.
    Crossing,
}

impl Symbol {
    /// As the legend writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::BranchPoint => "branch point",
            Self::SingularPoint => "singular point",
            Self::Pole => "pole",
            Self::Unresolved => "unresolved",
            Self::RealCurve => "real curve",
            Self::Slice => "slice",
            Self::BranchCut => "branch cut",
            Self::Crossing => "apparent crossing",
        }
    }

    /// Widths in points and colours, from the lowest layer up.
    pub fn layers(self) -> &'static [(f32, Color32)] {
        const BLACK: Color32 = Color32::BLACK;
        const WHITE: Color32 = Color32::WHITE;
        match self {
            Self::BranchPoint => &[(10.0, WHITE), (7.5, BLACK)],
            Self::SingularPoint => &[(11.0, WHITE), (9.0, BLACK), (5.5, WHITE)],
            Self::Pole => &[(13.0, WHITE), (11.0, BLACK), (8.0, WHITE), (3.5, BLACK)],
            Self::Unresolved => &[(13.0, WHITE), (11.0, WARNING_RED), (5.0, WHITE)],
            Self::RealCurve => &[(4.2, WHITE), (2.6, BLACK)],
            Self::Slice => &[(4.2, BLACK), (2.8, WHITE)],
            Self::BranchCut => &[(4.4, BLACK), (1.3, WHITE)],
            Self::Crossing => &[(1.3, Color32::GRAY)],
        }
    }

    /// The symbol at a point of the world.
    pub fn dots(self, at: Vec3) -> impl Iterator<Item = Segment> {
        self.layers().iter().map(move |&(width, colour)| Segment { ends: [at; 2], width, colour })
    }

    /// The upright line through a place that has no one height.
    pub fn vertical_line(self, ends: [Vec3; 2]) -> Segment {
        let colour = if self == Self::Unresolved { WARNING_RED } else { Color32::from_gray(96) };
        Segment { ends, width: 1.1, colour }
    }

    /// The symbol as the legend's key shows it.
    pub fn sample(self, centre: Pos2, shapes: &mut Vec<Shape>) {
        let ends = [centre - vec2(6.0, 0.0), centre + vec2(6.0, 0.0)];
        for &(width, colour) in self.layers() {
            let stroke = Stroke::new(width, colour);
            match self {
                Self::Crossing => shapes.extend(Shape::dashed_line(&ends, stroke, 3.0, 1.5)),
                Self::RealCurve | Self::Slice | Self::BranchCut => {
                    shapes.push(Shape::line_segment(ends, stroke));
                }
                _ => shapes.push(Shape::circle_filled(centre, width / 2.0, colour)),
            }
        }
    }
}
