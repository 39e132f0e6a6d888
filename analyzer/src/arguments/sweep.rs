//! Ranges in `--at`, such as `n=10..100:10`, which stand for a store each.

use crate::terminal::diagnostic::Fault;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use tickproof_certificate::syntax::parse_valuation;
use tickproof_present::values::exact_decimal;

const MOST_STORES: usize = 10_000;

/// A number as `--at` reads it.
pub fn number(text: &str) -> Option<BigRational> {
    parse_valuation(&format!("x={text}")).ok().filter(|store| store.len() == 1)?.into_values().next()
}

/// The stores that the texts stand for, in order. Where one has several ranges, the last moves fastest.
pub fn stores(texts: &[String]) -> Result<Vec<String>, Fault> {
    let mut all = Vec::new();
    for text in texts {
        let mut stores = vec![Vec::new()];
        for setting in text.split(',') {
            let settings = settings(setting).map_err(|reason| Fault::bad_input(format!("--at {text}: {reason}")))?;
            if all.len() + stores.len() * settings.len() > MOST_STORES {
                return Err(Fault::limit(format!(
                    "--at {text}: more than {MOST_STORES} stores are asked about; take a larger step"
                )));
            }
            stores = stores
                .iter()
                .flat_map(|store| settings.iter().map(move |next| [&store[..], std::slice::from_ref(next)].concat()))
                .collect();
        }
        all.extend(stores.iter().map(|store: &Vec<String>| store.join(",")));
    }
    Ok(all)
}

/// Each `name=value` that one setting stands for, or one more than may be asked about.
fn settings(setting: &str) -> Result<Vec<String>, &'static str> {
    let Some((name, range)) = setting.split_once('=').filter(|(_, range)| range.contains("..")) else {
        return Ok(vec![setting.into()]);
    };
    let (ends, step) = range.split_once(':').map_or((range, None), |(ends, step)| (ends, Some(step)));
    let (from, to) = ends.split_once("..").unwrap_or((ends, ""));
    let is_decimal = [from, to, step.unwrap_or_default()].concat().contains('.');
    let (Some(from), Some(to), Some(stride)) =
        (number(from), number(to), step.map_or(Some(BigRational::one()), number))
    else {
        return Err("expected a range of numbers, such as n=10..100 or n=10..100:10");
    };
    if to < from || !stride.is_positive() {
        return Err("a range must rise, and its step must be positive");
    }
    if step.is_none() && !(from.is_integer() && to.is_integer()) {
        return Err("a range of fractions needs a step, as in q=0.1..0.5:0.1");
    }
    let steps = ((to - &from) / &stride).to_integer().to_usize().map_or(MOST_STORES, |steps| steps.min(MOST_STORES));
    let setting = |k: usize| {
        let value = &from + &stride * BigRational::from_integer(k.into());
        format!("{name}={}", exact_decimal(&value).filter(|_| is_decimal).unwrap_or_else(|| value.to_string()))
    };
    Ok((0..=steps).map(setting).collect())
}
