//! A series drawn as SVG.

use super::html::{Html, element, text};
use super::series::{Point, Sample, Series};
use crate::values::decimal;

const WIDTH: f64 = 480.0;
const HEIGHT: f64 = 310.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 34.0;
const BOTTOM: f64 = HEIGHT - 46.0;

/// Heights are drawn on a logarithmic scale if the largest is this many times the median, which no
/// polynomial of a usual degree is.
const STEEP: f64 = 100.0;
/// The most powers of 10 that a logarithmic axis spans.
const MOST_DECADES: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    Logarithmic,
}

/// A range of values with round ends, laid along a range of pixels.
struct Axis {
    scale: Scale,
    ticks: Vec<f64>,
    pixels: (f64, f64),
}

fn ends(values: &[f64]) -> (f64, f64) {
    let [low, high] = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick).unwrap_or(0.0));
    (low, high)
}

fn power_of_ten(exponent: f64) -> f64 {
    format!("1e{exponent}").parse().unwrap_or(1.0)
}

impl Axis {
    fn linear(values: &[f64], pixels: (f64, f64)) -> Self {
        let (low, high) = ends(values);
        let high = if high > low { high } else { low + low.abs().max(1.0) };
        let rough = (high - low) / 5.0;
        let decade = power_of_ten(rough.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|k| k * decade).find(|step| *step >= rough).unwrap_or(10.0 * decade);
        let first = (low / step).floor();
        let count = ((high / step).ceil() - first).clamp(1.0, 8.0) as u8;
        Axis { scale: Scale::Linear, ticks: (0..=count).map(|k| (first + f64::from(k)) * step).collect(), pixels }
    }

    /// The values must be positive.
    fn logarithmic(values: &[f64], pixels: (f64, f64)) -> Self {
        let (low, high) = ends(values);
        let last = high.log10().ceil();
        let decades = (last - low.log10().floor()).clamp(1.0, MOST_DECADES);
        let step = (decades / 6.0).ceil();
        let count = (decades / step).ceil() as u8;
        let ticks = (0..=count).rev().map(|k| power_of_ten(last - f64::from(k) * step)).collect();
        Axis { scale: Scale::Logarithmic, ticks, pixels }
    }

    fn for_heights(heights: &[f64], pixels: (f64, f64)) -> Self {
        let mut positive: Vec<_> = heights.iter().copied().filter(|height| *height > 0.0).collect();
        positive.sort_by(f64::total_cmp);
        match (positive.first(), positive.get(positive.len() / 2), positive.last()) {
            (Some(least), Some(median), Some(most))
                if ends(heights).0 >= 0.0 && (most / median > STEEP || median / least > STEEP * STEEP) =>
            {
                Axis::logarithmic(&positive, pixels)
            }
            _ => Axis::linear(&[heights, &[0.0]].concat(), pixels),
        }
    }

    /// On a logarithmic axis, what is too small lies at the lower end.
    fn at(&self, value: f64) -> f64 {
        let low = self.ticks[0];
        let high = self.ticks[self.ticks.len() - 1];
        let share = match self.scale {
            Scale::Linear => (value - low) / (high - low),
            Scale::Logarithmic => (value.max(low) / low).ln() / (high / low).ln(),
        };
        self.pixels.0 + share * (self.pixels.1 - self.pixels.0)
    }

    fn titled(&self, title: &str) -> String {
        if self.scale == Scale::Logarithmic { format!("{title} (logarithmic)") } else { title.into() }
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
    let has_fractions = series.points.iter().any(|point| point.position.fract() != 0.0);
    let whole =
        across.ticks.iter().filter(|value| (has_fractions || value.fract() == 0.0) && series.variable.is_some());
    let marks = whole.map(|value| label(across.at(*value), BOTTOM + 20.0, "middle", &tick(*value)));
    let variable = across.titled(series.variable.as_deref().unwrap_or("any initial store"));
    let titles = [
        label(0.0, 17.0, "start", &up.titled(&series.quantity)),
        label((LEFT + RIGHT) / 2.0, HEIGHT - 6.0, "middle", &variable),
    ];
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
    let is_on_axis = |sample: &&Sample| up.scale == Scale::Linear || sample.mean > 0.0;
    let Some(sample) = point.sample.as_ref().filter(is_on_axis) else { return Html::default() };
    // The interval around a mean of 0 may reach beyond the axis.
    let [low, mean, high] = [sample.low, sample.mean, sample.high].map(|value| up.at(value).max(TOP));
    let class = if sample.capped > 0 { "sample capped" } else { "sample" };
    let bar = path("sample", &format!("M{x:.1} {low:.1}V{high:.1}m-4 0h8M{x:.1} {low:.1}m-4 0h8"));
    [bar, element(&format!("circle class=\"{class}\" cx=\"{x:.1}\" cy=\"{mean:.1}\" r=\"2.5\""), [])].into()
}

pub fn chart(series: &Series) -> Html {
    let points = &series.points;
    let heights = points.iter().flat_map(|point| {
        let sample = point.sample.as_ref().filter(|sample| sample.mean != 0.0);
        [point.upper, point.lower, sample.map(|sample| if sample.mean > 0.0 { sample.high } else { sample.low })]
    });
    let positions: Vec<_> = points.iter().map(|point| point.position).collect();
    let lay_out = if series.is_logarithmic { Axis::logarithmic } else { Axis::linear };
    let across = lay_out(&positions, (LEFT + 8.0, RIGHT));
    let up = Axis::for_heights(&heights.flatten().collect::<Vec<_>>(), (BOTTOM, TOP));
    let x = |point: &Point| if series.variable.is_some() { across.at(point.position) } else { (LEFT + RIGHT) / 2.0 };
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
