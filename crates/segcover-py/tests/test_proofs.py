"""Proofs for VeriPB."""

from pathlib import Path

import segcover

# Each site reaches two of five points in a ring, so three are needed.
RING = [[int(site in (point, (point + 1) % 5)) for site in range(5)] for point in range(5)]


def test_a_proof_is_written_and_its_model_is_checked(tmp_path: Path) -> None:
    proof = tmp_path / "ring.pbp"
    plan = segcover.solve(table=RING, proof=proof)
    assert plan.summary.logged_bound == plan.summary.squares == 3
    assert segcover.verify(table=RING, cover=plan.cover, proof=proof).valid

    easier = [[1, *row[1:]] for row in RING]
    verdict = segcover.verify(table=easier, cover=plan.cover, proof=proof)
    assert not verdict.valid and "leaves out a placement" in str(verdict.error)
