//! The Vandermonde matroid of Lemma 16, and representative families in it.
//!
//! A vertex v is the column (1, v, v², …) of r powers, so any r different vertices are independent.
//! A set of p vertices becomes the vector of all p × p minors of its columns. Whether it stays
//! independent with some further vertices is linear in that vector. So whatever extends one set
//! of a family also extends one of those whose vectors are a basis.

use tempolab_core::graph::Vertex;

/// The largest prime below 2³², so that a product and a sum fit in 64 bits.
const PRIME: u64 = 4_294_967_291;

pub(super) struct Vandermonde {
    rank: usize,
    /// For each size, the sets of rows of that size, as bits.
    row_sets: Vec<Vec<usize>>,
    /// For each set of rows, its minor with as many of the latest vertices.
    minors: Vec<u64>,
    /// The field products so far.
    pub work: u64,
}

impl Vandermonde {
    pub fn new(rank: usize) -> Self {
        let mut row_sets = vec![Vec::new(); rank + 1];
        (0..1_usize << rank).for_each(|rows| row_sets[rows.count_ones() as usize].push(rows));
        Self { rank, row_sets, minors: vec![1; 1 << rank], work: 0 }
    }

    /// A representative part of `family`. Each member must have `size` vertices, as `vertices` lists
    /// them, and all members must have one vertex in common. The part has at most C(r − 1, size − 1)
    /// members, and none that repeats a vertex.
    pub fn representatives<T: Copy, V: Iterator<Item = Vertex>>(
        &mut self,
        family: impl Iterator<Item = T>,
        size: usize,
        vertices: impl Fn(T) -> V,
    ) -> Vec<T> {
        let dimension = self.row_sets[size].len() * size / self.rank;
        let mut basis = Basis::default();
        let adds = |&member: &T| {
            let vector = self.all_minors(vertices(member));
            self.work += (vector.len() * basis.rows.len()) as u64;
            basis.insert(vector)
        };
        family.filter(adds).take(dimension).collect()
    }

    /// The minors of the columns of these vertices, one for each set of as many rows. They are built
    /// up a vertex at a time, each by expansion along its newest column.
    fn all_minors(&mut self, vertices: impl Iterator<Item = Vertex>) -> Vec<u32> {
        let mut size = 0;
        let mut column = vec![1; self.rank];
        for vertex in vertices {
            size += 1;
            for row in 1..self.rank {
                column[row] = column[row - 1] * vertex.index() as u64 % PRIME;
            }
            for &rows in &self.row_sets[size] {
                let mut minor = 0;
                let mut left = rows;
                while left != 0 {
                    let row = left.trailing_zeros() as usize;
                    // Subtracting the sum so far makes the signs alternate.
                    minor = (column[row] * self.minors[rows ^ (1 << row)] + PRIME - minor) % PRIME;
                    left &= left - 1;
                }
                self.minors[rows] = minor;
            }
            self.work += (size * self.row_sets[size].len()) as u64;
        }
        self.row_sets[size].iter().map(|&rows| self.minors[rows] as u32).collect()
    }
}

/// Vectors in echelon form.
#[derive(Default)]
struct Basis {
    rows: Vec<BasisRow>,
}

struct BasisRow {
    /// The place of its leading 1.
    pivot: usize,
    entries: Vec<u32>,
}

impl Basis {
    /// Adds `vector` unless it is a combination of the others, and says whether it did.
    fn insert(&mut self, mut vector: Vec<u32>) -> bool {
        for BasisRow { pivot, entries: known } in &self.rows {
            let factor = PRIME - u64::from(vector[*pivot]);
            for (entry, &other) in vector[*pivot..].iter_mut().zip(&known[*pivot..]) {
                *entry = ((u64::from(*entry) + factor * u64::from(other)) % PRIME) as u32;
            }
        }
        let Some(pivot) = vector.iter().position(|&entry| entry != 0) else { return false };
        let scale = inverse(vector[pivot].into());
        vector.iter_mut().for_each(|entry| *entry = (u64::from(*entry) * scale % PRIME) as u32);
        self.rows.push(BasisRow { pivot, entries: vector });
        true
    }
}

/// The inverse in the field, which by Fermat's little theorem is the power `PRIME` − 2.
fn inverse(element: u64) -> u64 {
    (0..32).rev().fold(1, |power, bit| {
        let square = power * power % PRIME;
        if (PRIME - 2) >> bit & 1 == 1 { square * element % PRIME } else { square }
    })
}
