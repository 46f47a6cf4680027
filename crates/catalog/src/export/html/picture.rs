//! The columns, `b`, the cone, the optimal basis and the chosen one, for two rows or three.

use maud::{Markup, html};
use scolnik_driver::Judgement;
use scolnik_exact::to_float;
use scolnik_lp::{ColumnSet, Problem};
use scolnik_solver::Answer;

use super::space::{self, Vector};

type Point = [f64; 2];

/// The radius within which points are drawn, in a picture that runs from −160 to 160.
const RADIUS: f64 = 118.0;

/// How the vectors are put on the page.
#[derive(Clone, Copy, PartialEq)]
enum View {
    /// Two rows: as they are.
    Plane,
    /// Three rows and a pointed cone: each ray as the point where it meets a plane.
    Section,
    /// Three rows otherwise: each vector as an arrow, seen from an angle.
    Projection,
}

pub fn picture(problem: &Problem, judgement: &Judgement) -> Markup {
    let (m, n) = problem.shape();
    if !(2..=3).contains(&m) {
        return html! {};
    }
    let vector = |j| std::array::from_fn(|i| if i < m { to_float(&problem.a(i, j)) } else { 0.0 });
    let vectors: Vec<Vector> = (0..=n).map(vector).collect();
    let (view, points) = place(m, &vectors);
    let optimal = judgement.optimum.as_ref().and_then(|optimum| optimum.bases.first());
    let chosen = match &judgement.answer {
        Some(Answer::Basis(basis)) => Some(basis).filter(|basis| basis.iter().all(|j| j < n)),
        _ => judgement.run.as_ref().and_then(|run| run.bases.first()),
    };
    let region = |columns: &ColumnSet, radius: f64| {
        outline(view, columns.iter().filter_map(|j| points[j]).collect(), radius)
    };
    let caption = match view {
        View::Plane => "The columns and b in the plane.",
        View::Section => "A section through the cone: each point is the ray of a column, or of b.",
        View::Projection => {
            "The columns and b in a projection, since no plane cuts all their rays well."
        }
    };
    let zeros: Vec<_> = (0..=n).filter(|&j| vectors[j] == [0.0; 3]).collect();
    let swatch = |class: &str| {
        html! {
            svg width="22" height="14" aria-hidden="true" {
                rect class=(class) x="1" y="1" width="20" height="12" {}
            }
        }
    };
    html! {
        figure .picture {
            svg viewBox="-160 -160 320 320" role="img" aria-label=(caption) {
                path .cone d=(region(&(0..n).collect(), 150.0)) {}
                @if view == View::Plane { path .axis d="M-155 0H155M0 -155V155" {} }
                @if let Some(basis) = optimal { path .optimal d=(region(basis, 100.0)) {} }
                @if let Some(basis) = chosen { path .chosen d=(region(basis, 64.0)) {} }
                (marks(view, &points))
            }
            figcaption {
                (caption) @if !zeros.is_empty() {
                    " Zero: " @for (at, &j)
                    in zeros.iter().enumerate() { @if at > 0 { ", " } (name(j, n)) } "."
                }
                ul .legend {
                    li {
                        (swatch("cone")) @if view == View::Projection { "hull of the columns" }
                        @else { "cone" }
                    }
                    @if let Some(basis) = optimal { li { (swatch("optimal")) "optimal " (basis) } }
                    @if let Some(basis) = chosen { li { (swatch("chosen")) "chosen " (basis) } }
                    @else if judgement.run.is_some() { li { "none chosen: stuck" } }
                }
            }
        }
    }
}

/// The view, and the point on the page of each vector that is not zero.
fn place(m: usize, vectors: &[Vector]) -> (View, Vec<Option<Point>>) {
    let rays: Vec<Vector> = vectors.iter().copied().filter(|&v| v != [0.0; 3]).collect();
    let (view, normal) = match space::cutting_plane(&rays) {
        _ if m == 2 => (View::Plane, [0.0, 0.0, 1.0]),
        Some(normal) => (View::Section, normal),
        None => (View::Projection, space::clearest_view(&[&rays[..], &[[0.0; 3]]].concat())),
    };
    let flat = |v: Vector| {
        space::project(v, normal)
            .map(|x| if view == View::Section { x / space::dot(v, normal) } else { x })
    };
    let middle = |k: usize| {
        let values = rays.iter().map(|&v| flat(v)[k]);
        (values.clone().fold(f64::INFINITY, f64::min) + values.fold(f64::NEG_INFINITY, f64::max))
            / 2.0
    };
    let centre = if view == View::Section { [middle(0), middle(1)] } else { [0.0; 2] };
    let centred = |v: Vector| [flat(v)[0] - centre[0], centre[1] - flat(v)[1]];
    let reach = rays.iter().map(|&v| length(centred(v))).fold(1e-9, f64::max);
    (
        view,
        vectors
            .iter()
            .map(|&v| (v != [0.0; 3]).then(|| centred(v).map(|x| x * RADIUS / reach)))
            .collect(),
    )
}

fn length([x, y]: Point) -> f64 {
    (x * x + y * y).sqrt()
}

fn scaled(point: Point, to: f64) -> Point {
    point.map(|x| x * to / length(point).max(1e-9))
}

fn text([x, y]: Point) -> String {
    format!("{:.1} {:.1}", x + 0.0, y + 0.0)
}

/// The turn from `u` to `v` as seen from `origin`.
fn turn(origin: Point, u: Point, v: Point) -> f64 {
    (u[0] - origin[0]) * (v[1] - origin[1]) - (u[1] - origin[1]) * (v[0] - origin[0])
}

/// The path around what `points` span: sectors of this radius in the plane, and otherwise a hull.
fn outline(view: View, mut points: Vec<Point>, radius: f64) -> String {
    if view == View::Plane {
        points.sort_by(|u, v| u[1].atan2(u[0]).total_cmp(&v[1].atan2(v[0])));
        let neighbours = points
            .iter()
            .zip(points.iter().cycle().skip(1))
            .filter(|(u, v)| turn([0.0; 2], **u, **v) > 1e-6);
        let sector = |(u, v): (&Point, &Point)| {
            format!(
                "M0 0L{}A{radius} {radius} 0 0 1 {}Z",
                text(scaled(*u, radius)),
                text(scaled(*v, radius))
            )
        };
        return neighbours.map(sector).collect();
    }
    points.extend((view == View::Projection).then_some([0.0; 2]));
    points.sort_by(|u, v| u[0].total_cmp(&v[0]).then(u[1].total_cmp(&v[1])));
    // Andrew's monotone chain, out and back.
    let half = |points: &mut dyn Iterator<Item = &Point>| {
        points.fold(Vec::<Point>::new(), |mut hull, &point| {
            while matches!(hull[..], [.., u, v] if turn(u, v, point) <= 0.0) {
                hull.pop();
            }
            hull.push(point);
            hull
        })
    };
    let corners: Vec<_> = [half(&mut points.iter()), half(&mut points.iter().rev())]
        .concat()
        .into_iter()
        .map(text)
        .collect();
    if corners.is_empty() { String::new() } else { format!("M{}Z", corners.join("L")) }
}

fn name(j: usize, n: usize) -> String {
    let subscript =
        |digit: char| char::from_u32(0x2080 + digit.to_digit(10).unwrap_or(0)).unwrap_or(digit);
    if j == n {
        "b".to_owned()
    } else {
        format!("a{}", (j + 1).to_string().chars().map(subscript).collect::<String>())
    }
}

/// An arrow or a dot for each point. Points that coincide share a label.
fn marks(view: View, points: &[Option<Point>]) -> Markup {
    let n = points.len() - 1;
    let placed: Vec<(usize, Point)> =
        points.iter().enumerate().filter_map(|(j, point)| Some((j, (*point)?))).collect();
    let distance = |u: Point, v: Point| length([u[0] - v[0], u[1] - v[1]]);
    let mut taken: Vec<Point> = placed.iter().map(|(_, point)| *point).collect();
    let mut labels = Vec::new();
    for &(j, point) in &placed {
        let here: Vec<usize> = placed
            .iter()
            .filter(|(_, other)| distance(point, *other) < 3.0)
            .map(|(k, _)| *k)
            .collect();
        if here[0] == j {
            // Outward if there is room, and otherwise to whichever side has most.
            let [x, y] = scaled(if length(point) < 1.0 { [0.0, -1.0] } else { point }, 1.0);
            let wide = 9.0 + 9.0 * here.len() as f64;
            let spots = [[x, y], [-y, x], [y, -x]].map(|[dx, dy]| {
                [(point[0] + wide * dx).clamp(wide - 160.0, 160.0 - wide), point[1] + 17.0 * dy]
            });
            let is_on_arrow = |spot: Point| {
                placed.iter().any(|&(_, tip)| {
                    view != View::Section
                        && length(tip) > length(spot)
                        && distance(scaled(tip, length(spot)), spot) < 9.0
                })
            };
            let room = |spot: Point| {
                taken
                    .iter()
                    .map(|&other| distance(spot, other))
                    .fold(if is_on_arrow(spot) { 8.0 } else { 16.0 }, f64::min)
            };
            let spot = spots
                .into_iter()
                .rev()
                .max_by(|u, v| room(*u).total_cmp(&room(*v)))
                .unwrap_or(point);
            taken.push(spot);
            labels.push((spot, here.iter().map(|&k| name(k, n)).collect::<Vec<_>>().join(", ")));
        }
    }
    html! {
        @for &(j, [x, y]) in &placed {
            @let [dx, dy] = scaled([x, y], 9.0);
            @if view == View::Section {
                circle .dot .b[j == n] cx=(format!("{x:.1}")) cy=(format!("{y:.1}"))
                r=(if j == n { 7 } else { 4 }) {}
            } @else {
                @let barb = |side: f64| text([x - dx - side * dy, y - dy + side * dx]);
                path .arrow .b[j == n]
                d=(format!("M0 0L{0}M{1}L{0}L{2}", text([x, y]), barb(0.45), barb(-0.45))) {}
            }
        }
        @for ([x, y], label) in labels {
            text x=(format!("{x:.1}")) y=(format!("{y:.1}")) { (label) }
        }
    }
}
