//! Small random tables and their optima, for unit tests.

use rand::{RngExt, SeedableRng, seq::index::sample};

use crate::Table;

/// Half have unit costs. Short rows make odd cycles, and so fractional optima.
pub(crate) fn random_tables(count: u64) -> impl Iterator<Item = Table> {
    (0..count).map(|seed| {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let columns = rng.random_range(4..13);
        let costs =
            (0..columns).map(|_| if seed % 2 == 0 { 1 } else { rng.random_range(0..9) }).collect();
        let rows = (0..rng.random_range(1..30)).map(|_| {
            let length = if rng.random_bool(0.03) { 1 } else { rng.random_range(2..4) };
            let mut row: Vec<_> =
                sample(&mut rng, columns, length).iter().map(|column| column as u32).collect();
            row.sort_unstable();
            row
        });
        Table::from_rows(rows.collect(), costs)
    })
}

/// Rows need one to three columns, and weigh 0 to 9.
pub(crate) fn random_multicovers(count: u64) -> impl Iterator<Item = Table> {
    (0..count).map(|seed| {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let (columns, rows) = (rng.random_range(6..12), rng.random_range(1..20));
        let costs =
            (0..columns).map(|_| if seed % 2 == 0 { 1 } else { rng.random_range(0..9) }).collect();
        let needs: Vec<u32> = (0..rows).map(|_| rng.random_range(1..4)).collect();
        let weights = (0..rows).map(|_| rng.random_range(0..10)).collect();
        let rows = needs.iter().map(|&need| {
            let length =
                need as usize + if rng.random_bool(0.05) { 0 } else { rng.random_range(1..4) };
            let mut row: Vec<_> =
                sample(&mut rng, columns, length).iter().map(|column| column as u32).collect();
            row.sort_unstable();
            row
        });
        Table::from_rows(rows.collect(), costs).weighing(weights).needing(needs)
    })
}

/// Every cover, as a list of columns.
pub(crate) fn covers(table: &Table) -> impl Iterator<Item = Vec<u32>> {
    let columns = table.column_count() as u32;
    (0..1_u32 << columns)
        .filter(|chosen| {
            let count = |row: &[u32]| row.iter().map(|column| chosen >> column & 1).sum::<u32>();
            table.by_row().iter().zip(table.needs()).all(|(row, &need)| count(row) >= need)
        })
        .map(move |chosen| (0..columns).filter(|column| chosen >> column & 1 == 1).collect())
}

pub(crate) fn brute_force(table: &Table) -> u64 {
    covers(table).map(|cover| table.cost_of(&cover)).min().unwrap()
}
