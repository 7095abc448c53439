//! `solve` against every subset of columns, and against optima that are known.

use std::num::NonZeroUsize;

use rand::{RngExt, SeedableRng, seq::index::sample};
use rand_pcg::Pcg64Mcg;
use segcover_table::{Error, Options, Quota, Table, Tally, solve};

/// Rows need up to `most_need` columns. In one table of five, some have too few.
fn random_table(seed: u64, most_need: u32) -> Table {
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let (rows, mut columns) = (rng.random_range(1..25), vec![Vec::new(); rng.random_range(7..13)]);
    let needs: Vec<u32> = (0..rows).map(|_| rng.random_range(1..=most_need)).collect();
    for (row, &need) in (0..).zip(&needs) {
        let length = need as usize + rng.random_range(usize::from(!seed.is_multiple_of(5))..5) - 1;
        sample(rng, columns.len(), length).iter().for_each(|column| columns[column].push(row));
    }
    let costs = columns
        .iter()
        .map(|_| if seed.is_multiple_of(2) { 1 } else { rng.random_range(0..9) })
        .collect();
    let weights = needs.iter().map(|_| rng.random_range(0..20)).collect();
    let table = Table::new(rows, columns).unwrap().with_costs(costs).unwrap();
    table.with_needs(needs).unwrap().with_weights(weights).unwrap()
}

/// The tally of some columns, and whether they cover all rows.
fn recount(table: &Table, columns: &[u32]) -> (Tally, bool) {
    let is_covered = |&row: &usize| {
        let count = table.row(row as u32).iter().filter(|own| columns.contains(own)).count();
        count >= table.needs()[row] as usize
    };
    let covered: Vec<_> = (0..table.row_count()).filter(is_covered).collect();
    let cost = columns.iter().map(|&column| table.costs()[column as usize]).sum();
    let weight = covered.iter().map(|&row| table.weights()[row]).sum();
    (Tally { cost, weight }, covered.len() == table.row_count())
}

#[test]
fn exact_finds_the_optimum_for_each_need_and_goal() {
    for (seed, most_need) in (0..120).flat_map(|seed| [1, 2, 3].map(|need| (seed, need))) {
        let (table, case) =
            (random_table(seed, most_need), format!("seed {seed}, need {most_need}"));
        let count = table.column_count() as u32;
        let subset =
            |bits: u32| (0..count).filter(|column| bits >> column & 1 == 1).collect::<Vec<_>>();
        let all: Vec<_> = (0..1 << count).map(|bits| recount(&table, &subset(bits))).collect();
        let (most, _) = all[all.len() - 1];
        for quota in
            [None, Some(Quota::Budget(most.cost / 3)), Some(Quota::Target(most.weight * 2 / 3))]
        {
            let admits = |&&(tally, is_full): &&(Tally, bool)| {
                quota.map_or(is_full, |own| own.admits(tally))
            };
            let values = all.iter().filter(admits).map(|own| own.0);
            let optimum = match quota {
                Some(Quota::Budget(_)) => values.map(|tally| tally.weight).max(),
                Some(Quota::Target(_)) | None => values.map(|tally| tally.cost).min(),
            };
            let answer =
                solve(&table, &quota.into_iter().fold(Options::new().exact(), Options::with_quota));
            let Some(optimum) = optimum else {
                assert!(matches!(answer, Err(Error::Uncoverable(_))), "{case}");
                continue;
            };
            let answer = answer.unwrap();
            let own = recount(&table, answer.columns());
            assert!(
                admits(&&own) && own.0 == answer.tally() && answer.is_optimal(),
                "{case}, {quota:?}"
            );
            assert_eq!(answer.bound().value(), optimum, "{case}, {quota:?}");
        }
    }
}

/// Each column reaches five rows of a ring, and each row needs `need`. The cover has many windows.
#[test]
fn ring_takes_its_share_of_columns_on_any_number_of_threads() {
    let ring = Table::new(
        1000,
        (0..1000).map(|column| (0..5).map(move |step| (7 * (column + step)) % 1000)),
    );
    for need in [1, 2, 3] {
        let table = ring.clone().unwrap().with_needs(vec![need; 1000]).unwrap();
        let on = |threads| Options::new().with_threads(NonZeroUsize::new(threads).unwrap());
        let answer = solve(&table, &on(1)).unwrap();
        assert!(recount(&table, answer.columns()).1 && answer.columns().is_sorted_by(|a, b| a < b));
        assert_eq!([answer.tally().cost, answer.bound().value()], [200 * u64::from(need); 2]);
        assert_eq!(solve(&table, &on(3)), Ok(answer));
    }
}

#[test]
fn bad_tables_are_refused() {
    assert!(matches!(Table::new(2, [[0, 2]]), Err(Error::NoSuchRow { column: 0, row: 2, .. })));
    assert_eq!(Table::new(usize::MAX, [[0]]), Err(Error::TooLarge));
    let table = Table::new(2, [[1, 0, 1]]).unwrap();
    assert_eq!(table.column(0), [0, 1]);
    assert!(matches!(table.clone().with_costs(vec![1, 1]), Err(Error::Count { given: 2, .. })));
    assert_eq!(table.clone().with_needs(vec![1, 0]), Err(Error::NoNeed(1)));
    assert_eq!(table.clone().with_weights(vec![u64::MAX, 1]), Err(Error::TooHeavy));
    assert_eq!(
        solve(&table, &Options::new().with_quota(Quota::Target(3))),
        Err(Error::OutOfReach(2))
    );
}
