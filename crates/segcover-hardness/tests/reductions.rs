//! Both reductions against independent answers. The solver sees only the segments.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use rand::{RngExt, SeedableRng};
use segcover_core::{Cover, Instance, Run};
use segcover_hardness::{Error, Formula, Graph, SatReduction, VertexCoverReduction};

fn optimal_cover(instance: &Instance) -> Cover {
    let solution = segcover_lp::branch_and_cut(instance, &Run::new()).unwrap();
    assert_eq!(solution.bound(), Some(solution.cover().len() as u64));
    solution.cover().clone()
}

fn model_from_a_sat_solver(formula: &Formula) -> Option<Vec<bool>> {
    let mut solver = BasicSolver::default();
    let variables: Vec<_> = (0..formula.variables()).map(|_| solver.new_var_default()).collect();
    for clause in formula.clauses() {
        solver.add_clause_reuse(
            &mut clause
                .iter()
                .map(|&literal| {
                    Lit::new(variables[literal.unsigned_abs() as usize - 1], literal > 0)
                })
                .collect(),
        );
    }
    (solver.solve_limited(&[]) == lbool::TRUE).then(|| {
        variables.iter().map(|&variable| solver.value_var(variable) == lbool::TRUE).collect()
    })
}

/// Checks the theorem and both maps on one formula, and returns whether it is satisfiable.
fn theorem_holds(formula: &Formula) -> bool {
    let reduction = SatReduction::new(formula).unwrap();
    let cover = optimal_cover(reduction.instance());
    let Some(model) = model_from_a_sat_solver(formula) else {
        assert!(cover.len() > reduction.target(), "{formula:?}");
        assert!(matches!(reduction.assignment_from(&cover), Err(Error::AboveTarget(..))));
        return false;
    };
    assert_eq!(cover.len(), reduction.target(), "{formula:?}");
    assert_eq!(formula.check(&reduction.assignment_from(&cover).unwrap()), Ok(()));
    assert_eq!(reduction.assignment_from(&reduction.cover_from(&model).unwrap()), Ok(model));
    true
}

fn formula(variables: u32, clauses: &[&[i32]]) -> Formula {
    let mut formula = Formula::new(variables);
    clauses.iter().for_each(|clause| formula.add_clause(clause).unwrap());
    formula
}

#[test]
fn optimum_meets_the_target_exactly_for_satisfiable_formulas() {
    let sizes = [(3, 6), (4, 7), (5, 9), (8, 10)];
    let satisfiable = (0..200)
        .filter(|&seed| {
            theorem_holds(&Formula::random_drawable(
                sizes[seed % 4].0,
                sizes[seed % 4].1,
                seed as u64,
            ))
        })
        .count();
    assert!((60..=140).contains(&satisfiable), "{satisfiable} of 200 are satisfiable");
}

#[test]
fn odd_formulas_are_laid_out_too() {
    assert!(theorem_holds(&formula(0, &[])));
    assert!(
        theorem_holds(&formula(4, &[&[2, 2, 2, 2], &[1, -1, 3]])),
        "repeats, a tautology, and an unused variable"
    );
    assert!(!theorem_holds(&formula(1, &[&[1], &[]])), "an empty clause");
    assert!(!theorem_holds(&formula(2, &[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]])), "equal spans");
    assert!(
        theorem_holds(&formula(
            7,
            &[&[1, 7], &[1, 6, -7], &[-1, 2, 6], &[2, -5, 6], &[-3, 4, 5], &[-4], &[3, -6, 7]]
        )),
        "nested"
    );
}

#[test]
fn large_formulas_pass_the_structural_check() {
    (0..20).for_each(|seed| {
        assert!(SatReduction::new(&Formula::random_drawable(12, 60, seed)).is_ok())
    });
}

#[test]
fn three_clauses_that_cross_each_other_have_no_drawing() {
    let Err(Error::NoDrawing(mut cycle)) =
        SatReduction::new(&formula(6, &[&[1], &[1, 4], &[2, 5], &[3, 6]]))
    else {
        panic!("it was drawn")
    };
    cycle.sort_unstable();
    assert_eq!(cycle, [2, 3, 4]);
}

#[test]
fn optimum_is_the_least_vertex_cover() {
    for seed in 0..150 {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        let mut graph = Graph::new(rng.random_range(1..13));
        for _ in 0..rng.random_range(0..30) {
            graph
                .add_edge(
                    rng.random_range(1..=graph.vertices()),
                    rng.random_range(1..=graph.vertices()),
                )
                .unwrap();
        }
        let is_cover = |set: &u32| {
            graph.edges().iter().all(|&(from, to)| (set >> (from - 1) | set >> (to - 1)) & 1 == 1)
        };
        let least = (0..1 << graph.vertices()).filter(is_cover).map(u32::count_ones).min().unwrap()
            as usize;

        let reduction = VertexCoverReduction::new(&graph).unwrap();
        for instance in [reduction.instance(), reduction.instance_with_sites()] {
            let cover = optimal_cover(instance);
            let vertices = reduction.vertex_cover_from(&cover).unwrap();
            assert!(is_cover(&vertices.iter().map(|vertex| 1 << (vertex - 1)).sum()));
            assert_eq!(
                (cover.len(), vertices.len(), reduction.cover_from(&vertices).unwrap().len()),
                (least, least, least)
            );
        }
        assert_eq!(reduction.cover_from(&[]).is_ok(), least == 0);
    }
}
