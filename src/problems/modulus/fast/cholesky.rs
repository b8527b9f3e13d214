//! A positive definite system G·z = b that gains and loses unknowns, each in quadratic time.

/// Raising the diagonal by this share lets a row enter that depends on the others. The solution is
/// then huge along the dependence, which is the direction in which an active set must move.
const RIDGE: f64 = 1e-13;

#[derive(Default)]
pub(super) struct Cholesky {
    /// The columns of L in G = L·Lᵀ, from the diagonal down. By column, every loop below runs over
    /// adjacent numbers.
    columns: Vec<Vec<f64>>,
    /// L⁻¹·b.
    forward: Vec<f64>,
}

impl Cholesky {
    /// Adds an unknown, given its row of G up to the diagonal and its entry of b.
    pub fn push(&mut self, mut row: Vec<f64>, diagonal: f64, right: f64) {
        for (index, column) in self.columns.iter_mut().enumerate() {
            let entry = row[index] / column[0];
            row[index] = entry;
            if entry != 0.0 {
                for (later, below) in row[index + 1..].iter_mut().zip(&column[1..]) {
                    *later -= entry * below;
                }
            }
            column.push(entry);
        }
        let pivot = ((diagonal - dot(&row, &row)).max(0.0) + diagonal * RIDGE).sqrt();
        self.forward.push((right - dot(&row, &self.forward)) / pivot);
        self.columns.push(vec![pivot]);
    }

    /// Removes an unknown. Givens rotations fold its column into the later ones.
    pub fn remove(&mut self, unknown: usize) {
        for (index, column) in self.columns[..unknown].iter_mut().enumerate() {
            column.remove(unknown - index);
        }
        let mut spare = self.columns.remove(unknown);
        let mut spare_forward = self.forward.remove(unknown);
        let later = self.columns[unknown..].iter_mut().zip(&mut self.forward[unknown..]);
        for (offset, (column, forward)) in later.enumerate() {
            let spare = &mut spare[offset + 1..];
            if spare[0] == 0.0 {
                continue;
            }
            let radius = (column[0] * column[0] + spare[0] * spare[0]).sqrt();
            let cos = column[0] / radius;
            let sin = spare[0] / radius;
            let rotate = |a: &mut f64, b: &mut f64| {
                (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
            };
            column.iter_mut().zip(spare).for_each(|(a, b)| rotate(a, b));
            rotate(forward, &mut spare_forward);
        }
    }

    /// The solution z.
    pub fn solve(&self) -> Vec<f64> {
        let mut z = self.forward.clone();
        for (index, column) in self.columns.iter().enumerate().rev() {
            z[index] = (z[index] - dot(&column[1..], &z[index + 1..])) / column[0];
        }
        z
    }
}

/// A dot product in independent lanes, which the compiler can vectorise without reordering sums.
#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    const LANES: usize = 8;
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
