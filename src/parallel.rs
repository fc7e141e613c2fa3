//! Work spread over all cores where there are threads, with the same results where there are none.

pub(crate) use target::{map, threads};

#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
mod target {
    use rayon::prelude::*;

    pub fn threads() -> usize {
        rayon::current_num_threads()
    }

    pub fn map<J: Send, T: Send>(
        jobs: impl IntoIterator<Item = J>,
        job: impl Fn(J) -> T + Sync,
    ) -> Vec<T> {
        Vec::from_iter(jobs).into_par_iter().map(&job).collect()
    }
}

#[cfg(not(all(feature = "cli", not(target_arch = "wasm32"))))]
mod target {
    pub fn threads() -> usize {
        1
    }

    pub fn map<J: Send, T: Send>(
        jobs: impl IntoIterator<Item = J>,
        job: impl Fn(J) -> T + Sync,
    ) -> Vec<T> {
        jobs.into_iter().map(job).collect()
    }
}
