"""Solve the integer program in an LP file with HiGHS, within some seconds."""

import json
import sys
import time

import highspy


def main(path: str, seconds: float) -> None:
    solver = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", seconds)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(path)
    start = time.perf_counter()
    solver.run()
    outcome = {
        "seconds": time.perf_counter() - start,
        "optimal": solver.getModelStatus() == highspy.HighsModelStatus.kOptimal,
        "value": solver.getInfo().objective_function_value,
        "bound": solver.getInfo().mip_dual_bound,
    }
    print(json.dumps(outcome))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]))
