//! Follows the choice of size, where an error of 0.3 takes 1,000 edges.

use hypergraph_tuning::internal::{Point, Step, TuningParameters, next_step};

fn main() {
    let (mut points, mut step) = (Vec::new(), Step::Try(40.0));
    while let Step::Try(oversampling) = step {
        let (size, estimate) =
            ((100.0 * oversampling) as usize, 0.3 * (10.0 / oversampling).sqrt());
        println!("{size} edges: error {estimate:.3}");
        points.push(Point { oversampling, size, estimate, confirmed: None });
        step = next_step(&points, 0.3, 0.04, &TuningParameters::DEFAULT);
    }
}
