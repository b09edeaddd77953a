//! Vulkan's failures as [`Error`]s, and a way to cause them on purpose.
//!
//! `MONODROME_FAULT=device-lost:20,surface-lost:3` fails the process's twentieth submission and its
//! third presentation. `out-of-memory:N` counts allocations, and `unsuitable:N` choices of a device.

use std::sync::{LazyLock, Mutex, PoisonError};

use ash::vk;

use crate::Error;

/// For `map_err`: says what was under way.
pub(super) fn during(what: &str) -> impl FnOnce(vk::Result) -> Error {
    move |result| match result {
        vk::Result::ERROR_OUT_OF_DEVICE_MEMORY | vk::Result::ERROR_OUT_OF_HOST_MEMORY => {
            Error::OutOfMemory(what.to_owned())
        }
        vk::Result::ERROR_DEVICE_LOST => Error::DeviceLost(what.to_owned()),
        vk::Result::ERROR_SURFACE_LOST_KHR => Error::SurfaceLost,
        other => Error::Gpu(format!("Vulkan failed during {what}: {other} ({other:?})")),
    }
}

/// A failure that tests can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    OutOfMemory,
    DeviceLost,
    SurfaceLost,
    Unsuitable,
}

/// Faults to come, each with the number of chances that it has yet to let pass.
#[derive(Debug, Default)]
pub(super) struct Schedule(Mutex<Vec<(Fault, u64)>>);

/// The faults that the environment asks for. Each strikes once, so that recovery can be seen.
pub(super) static REQUESTED: LazyLock<Schedule> = LazyLock::new(|| {
    let schedule = Schedule::default();
    for entry in std::env::var("MONODROME_FAULT").unwrap_or_default().split(',') {
        let (name, chance) = entry.split_once(':').unwrap_or((entry, "1"));
        let fault = match name {
            "out-of-memory" => Fault::OutOfMemory,
            "device-lost" => Fault::DeviceLost,
            "surface-lost" => Fault::SurfaceLost,
            "unsuitable" => Fault::Unsuitable,
            _ => continue,
        };
        schedule.add(fault, chance.parse().unwrap_or(1));
    }
    schedule
});

impl Schedule {
    /// Makes `fault` strike at that `chance` from now, counted from 1.
    pub fn add(&self, fault: Fault, chance: u64) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push((fault, chance.max(1)));
    }

    /// Gives `fault` a chance, and says whether it takes it.
    pub fn strikes(&self, fault: Fault) -> bool {
        let mut pending = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let before = pending.len();
        pending.retain_mut(|(kind, left)| {
            *left -= u64::from(*kind == fault);
            *left > 0
        });
        pending.len() < before
    }
}
