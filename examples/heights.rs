//! Prints a curve's topology, meshes it once, and draws it with every height function.
//!
//!     cargo run --release --example heights -- 'y^2 = x^3 - x'

use monodrome::scene::Height;
use monodrome::{Gpu, GpuOptions, PictureOptions, Progress, Result, Surface, gallery};

fn main() -> Result<()> {
    let curve = std::env::args().nth(1).unwrap_or_else(|| "folium".to_owned());
    let progress = Progress::new();
    let gpu = Gpu::new(&GpuOptions::default())?;
    let mut surface = Surface::new(&gpu, &gallery::resolve(&curve)?, &progress)?;

    let topology = surface.analysis().topology(&progress)?;
    println!("{} = 0 has genus {}", surface.analysis().polynomial(), topology.genus);
    for point in &topology.critical_points {
        println!("  cycles of lengths {:?} round {:.4}", point.monodromy.cycle_type, point.x);
    }
    for warning in surface.summary().warnings {
        eprintln!("warning: {warning}");
    }

    for &height in Height::ALL {
        surface.projection_mut().height = height;
        let file = format!("height-{height}.png");
        surface.render(&file, &PictureOptions::default(), &progress)?;
        println!("wrote {file}");
    }
    Ok(())
}
