//! A series drawn as SVG.

use super::html::{Html, element, text};
use super::series::{Point, Series};
use crate::present::theorem::decimal;

const WIDTH: f64 = 480.0;
const HEIGHT: f64 = 310.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 34.0;
const BOTTOM: f64 = HEIGHT - 46.0;

/// A range of values with round ends, laid along a range of pixels.
struct Axis {
    ticks: Vec<f64>,
    pixels: (f64, f64),
}

impl Axis {
    fn new(values: impl Iterator<Item = f64> + Clone, pixels: (f64, f64)) -> Self {
        let (low, high) = (values.clone().reduce(f64::min).unwrap_or(0.0), values.reduce(f64::max).unwrap_or(0.0));
        let high = if high > low { high } else { low + low.abs().max(1.0) };
        let rough = (high - low) / 5.0;
        let decade: f64 = format!("1e{}", rough.log10().floor()).parse().unwrap_or(rough);
        let step = [1.0, 2.0, 5.0].into_iter().map(|k| k * decade).find(|step| *step >= rough).unwrap_or(10.0 * decade);
        let first = (low / step).floor();
        let count = ((high / step).ceil() - first).clamp(1.0, 8.0) as u8;
        Axis { ticks: (0..=count).map(|k| (first + f64::from(k)) * step).collect(), pixels }
    }

    fn at(&self, value: f64) -> f64 {
        let (low, high) = (self.ticks[0], self.ticks[self.ticks.len() - 1]);
        self.pixels.0 + (value - low) / (high - low) * (self.pixels.1 - self.pixels.0)
    }
}

fn label(x: f64, y: f64, anchor: &str, words: &str) -> Html {
    element(&format!("text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\""), text(words))
}

fn tick(value: f64) -> String {
    Some(decimal(value)).filter(|plain| plain.len() <= 7).unwrap_or_else(|| format!("{value:.1e}"))
}

fn path(class: &str, data: &str) -> Html {
    element(&format!("path class=\"{class}\" d=\"{data}\""), [])
}

fn grid(series: &Series, across: &Axis, up: &Axis) -> Html {
    let levels = up.ticks.iter().flat_map(|value| {
        let y = up.at(*value);
        [path("grid", &format!("M{LEFT} {y:.1}H{RIGHT}")), label(LEFT - 8.0, y + 5.0, "end", &tick(*value))]
    });
    let whole = across.ticks.iter().filter(|value| value.fract() == 0.0 && series.variable.is_some());
    let marks = whole.map(|value| label(across.at(*value), BOTTOM + 20.0, "middle", &tick(*value)));
    let variable = series.variable.as_deref().map_or("any initial store".into(), |name| format!("initial {name}"));
    let titles =
        [label(0.0, 17.0, "start", series.quantity), label((LEFT + RIGHT) / 2.0, HEIGHT - 6.0, "middle", &variable)];
    levels.chain(marks).chain(titles).collect()
}

/// A bound through the points. At a single point it is a level line.
fn curve(class: &str, points: Vec<(f64, f64)>) -> Html {
    match points[..] {
        [] => Html::default(),
        [(_, y)] => path(class, &format!("M{LEFT} {y:.1}H{RIGHT}")),
        _ => path(
            class,
            &format!("M{}", points.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect::<Vec<_>>().join("L")),
        ),
    }
}

fn sample(point: &Point, x: f64, up: &Axis) -> Html {
    let Some(sample) = &point.sample else { return Html::default() };
    let [low, mean, high] = [sample.low, sample.mean, sample.high].map(|value| up.at(value));
    let class = if sample.capped > 0 { "sample capped" } else { "sample" };
    let bar = path("sample", &format!("M{x:.1} {low:.1}V{high:.1}m-4 0h8M{x:.1} {low:.1}m-4 0h8"));
    [bar, element(&format!("circle class=\"{class}\" cx=\"{x:.1}\" cy=\"{mean:.1}\" r=\"2.5\""), [])].into()
}

pub fn chart(series: &Series) -> Html {
    let points = &series.points;
    let heights =
        points.iter().flat_map(|point| [point.upper, point.lower, point.sample.as_ref().map(|sample| sample.high)]);
    let across = Axis::new(points.iter().map(|point| point.position as f64), (LEFT + 8.0, RIGHT));
    let up = Axis::new(heights.flatten().chain([0.0]), (BOTTOM, TOP));
    let x =
        |point: &Point| if series.variable.is_some() { across.at(point.position as f64) } else { (LEFT + RIGHT) / 2.0 };
    let through =
        |height: fn(&Point) -> Option<f64>| points.iter().filter_map(|p| Some((x(p), up.at(height(p)?)))).collect();
    let drawing = [
        element("title", text("The certified bound, and sampled means with their confidence intervals")),
        grid(series, &across, &up),
        curve("upper", through(|point| point.upper)),
        curve("lower", through(|point| point.lower)),
        points.iter().map(|point| sample(point, x(point), &up)).collect(),
    ];
    let key = |class: &str, words| element(&format!("span class=\"{class}\""), text(words));
    let legend = [
        key("upper", "── upper bound"),
        if series.has_lower { key("lower", "╍╍ lower bound") } else { Html::default() },
        key("sample", "● sampled mean, 95% confidence interval"),
    ];
    [
        element(&format!("svg viewBox=\"0 0 {WIDTH} {HEIGHT}\" role=\"img\""), drawing),
        element("p class=\"legend\"", legend),
    ]
    .into()
}
