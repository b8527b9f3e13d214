//! Convolution of probabilities by FFT.

use realfft::{RealFftPlanner, num_complex::Complex};

/// Convolves one table with any number of others, and transforms it only once for them.
#[derive(Default)]
pub struct Fourier {
    planner: RealFftPlanner<f64>,
    signal: Vec<f64>,
    loaded: Vec<Complex<f64>>,
    loaded_len: usize,
    product: Vec<Complex<f64>>,
    scratch: Vec<Complex<f64>>,
}

impl Fourier {
    /// Transforms `values`, with room for other tables of up to this `width`.
    pub fn load(&mut self, values: &[f64], width: usize) {
        let needed = values.len() + width;
        let power = needed.next_power_of_two().max(8);
        let size = if power / 4 * 3 >= needed { power / 4 * 3 } else { power };
        self.signal.resize(size, 0.0);
        self.transform(values);
        self.loaded.clone_from(&self.product);
        self.loaded_len = values.len();
    }

    /// The convolution of the loaded table with `other`. Its round-off is absolute, but never
    /// makes a value negative.
    pub fn convolve(&mut self, other: &[f64]) -> Vec<f64> {
        self.transform(other);
        self.product.iter_mut().zip(&self.loaded).for_each(|(other, loaded)| *other *= loaded);
        let plan = self.planner.plan_fft_inverse(self.signal.len());
        self.scratch.resize(plan.get_scratch_len(), Complex::ZERO);
        plan.process_with_scratch(&mut self.product, &mut self.signal, &mut self.scratch)
            .expect("the product of two real spectra is one");
        let scale = 1.0 / self.signal.len() as f64;
        let sums = &self.signal[..self.loaded_len + other.len() - 1];
        sums.iter().map(|sum| (sum * scale).max(0.0)).collect()
    }

    fn transform(&mut self, values: &[f64]) {
        let plan = self.planner.plan_fft_forward(self.signal.len());
        self.signal[..values.len()].copy_from_slice(values);
        self.signal[values.len()..].fill(0.0);
        self.product.resize(plan.complex_len(), Complex::ZERO);
        self.scratch.resize(plan.get_scratch_len(), Complex::ZERO);
        plan.process_with_scratch(&mut self.signal, &mut self.product, &mut self.scratch)
            .expect("the buffers have the plan's sizes");
    }
}
