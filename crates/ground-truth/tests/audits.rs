//! The external solver beside the exact answer.

use std::sync::atomic::{AtomicUsize, Ordering};

use scolnik_ground_truth::{Audit, Certificate, ExternalAnswer, ExternalSolver, GoodLp, Status};
use scolnik_lp::Problem;

struct Says(Option<ExternalAnswer>);

impl ExternalSolver for Says {
    fn name(&self) -> &str {
        "says"
    }

    fn solve(&self, _: &Problem) -> ExternalAnswer {
        self.0.clone().expect("planted")
    }
}

#[test]
fn only_the_right_answer_to_a_rank_deficient_problem_agrees() {
    use ExternalAnswer::{Infeasible, Optimal, Unbounded};
    for (b, c, right) in
        [([1, 1], [1, 2], Optimal(1.0)), ([1, 2], [1, 2], Infeasible), ([1, 1], [-1, 0], Unbounded)]
    {
        let problem = Problem::from_integers(&[[1, -1], [1, -1]], &b, &c).unwrap();
        let certificate = Certificate::find(&problem);
        assert_eq!(certificate.status(), Status::RankDeficient);
        assert!(Audit::of(&GoodLp, &problem, &certificate).agrees);
        for answer in [Optimal(1.0), Optimal(7.0), Infeasible, Unbounded] {
            let audit = Audit::of(&Says(Some(answer.clone())), &problem, &certificate);
            assert_eq!(audit.agrees, answer == right, "{answer:?} for {problem}");
        }
    }
}

#[test]
fn an_audit_leaves_the_panic_hook_alone() {
    static SEEN: AtomicUsize = AtomicUsize::new(0);
    let print = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| match scolnik_lp::is_catching_panics() {
        true => {
            SEEN.fetch_add(1, Ordering::SeqCst);
        }
        false => print(panic),
    }));
    let problem = Problem::from_integers(&[[1]], &[1], &[1]).unwrap();
    let audit = Audit::of(&Says(None), &problem, &Certificate::find(&problem));
    assert_eq!(audit.message.as_deref(), Some("panicked: planted"));
    assert_eq!(SEEN.load(Ordering::SeqCst), 1);
}
