//! Work spread over all cores where there are threads, with the same results where there are none.

pub(crate) use target::{in_halves, map, threads};

#[cfg(all(feature = "threads", not(target_arch = "wasm32")))]
mod target {
    use std::thread;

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

    /// For work too brief to start the pool for. Unlike [`map`], it is safe while a lock is held.
    pub fn in_halves<T: Send>(count: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
        let second_half = || (count / 2..count).map(&job).collect::<Vec<_>>();
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, second_half);
            let mut results: Vec<_> = (0..count / 2).map(&job).collect();
            results.extend(helper.ok().and_then(|it| it.join().ok()).unwrap_or_else(second_half));
            results
        })
    }
}

#[cfg(not(all(feature = "threads", not(target_arch = "wasm32"))))]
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

    pub fn in_halves<T: Send>(count: usize, job: impl Fn(usize) -> T + Sync) -> Vec<T> {
        map(0..count, job)
    }
}
