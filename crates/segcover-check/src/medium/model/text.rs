//! Reading a model. Only the few forms that segcover writes are accepted, so that VeriPB cannot read it otherwise.

use rustc_hash::FxHashMap;
use segcover_core::{Instance, SegmentId};

use super::{Device, ModelFault};

pub(super) struct Row {
    pub(super) line: usize,
    pub(super) segment: SegmentId,
    pub(super) stretch: Option<[u64; 2]>,
    pub(super) need: usize,
    pub(super) weight: u64,
    /// In order.
    pub(super) columns: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Model<'a> {
    pub(super) rows: Vec<Row>,
    pub(super) costs: Vec<u64>,
    /// That of `z0`, which is in no row.
    pub(super) other_weight: u64,
    /// A line, and two columns of which it allows one.
    pub(super) rivals: Vec<(usize, [u32; 2])>,
    columns: FxHashMap<&'a str, u32>,
    weights: FxHashMap<usize, u64>,
}

type Terms<'a> = Vec<(i64, &'a str)>;

/// What a model calls a type at a site.
pub(super) fn name(device: &Device) -> String {
    format!("x{}t{}", device.site.map_or(0, |own| own.index() + 1), device.kind + 1)
}

/// Digits alone, with no zero before them, so that each number has one spelling.
fn number<T: std::str::FromStr>(text: &str) -> Option<T> {
    text.parse().ok().filter(|_| text == "0" || text.starts_with(|own| matches!(own, '1'..='9')))
}

/// The label, the terms and the right side of a line.
fn split(line: &str) -> Option<(&str, Terms<'_>, Option<i64>)> {
    let words: Vec<_> = line.split_ascii_whitespace().collect();
    let (label, terms, side) = match words[..] {
        ["min:", ref terms @ .., ";"] => ("min:", terms, None),
        [label, ref terms @ .., ">=", side, ";"] if label.starts_with('@') => {
            (label, terms, Some(side.parse().ok()?))
        }
        _ => return None,
    };
    let is_name = |own: &str| {
        own.strip_prefix('~').unwrap_or(own).bytes().all(|own| own.is_ascii_alphanumeric())
    };
    let terms = terms
        .chunks(2)
        .map(|own| Some((own[0].parse().ok()?, *own.get(1).filter(|own| is_name(own))?)));
    Some((label, terms.collect::<Option<_>>()?, side))
}

impl<'a> Model<'a> {
    pub(super) fn read(text: &'a str, instance: &Instance) -> Result<Self, ModelFault> {
        let (mut model, mut has_goal) =
            (Self::default(), [false, instance.budget().or(instance.target()).is_none()]);
        let is_remark = |line: &str| {
            line.trim_ascii().is_empty()
                || line.starts_with('*') && !line.contains(char::is_control)
        };
        for (content, line) in text.lines().zip(1..).filter(|own| !is_remark(own.0)) {
            let wrong = |cause: &str| ModelFault::at(line, cause);
            let unknown = || wrong("segcover writes no such line for this problem");
            let (label, terms, side) = split(content).ok_or_else(unknown)?;
            let side = i128::from(side.unwrap_or(0));
            let is_understood = match (label, instance.budget(), instance.target()) {
                ("min:", budget, _) if !std::mem::replace(&mut has_goal[0], true) => {
                    if budget.is_some() {
                        model.read_weights(&terms, -1)
                    } else {
                        model.read_costs(&terms, 1)
                    }
                }
                ("@budget", Some(budget), _) if -side < budget.into() => {
                    return Err(wrong("the problem has a larger budget"));
                }
                ("@target", _, Some(target)) if side > target.into() => {
                    return Err(wrong("the problem has a smaller target"));
                }
                ("@budget", Some(_), _) if !std::mem::replace(&mut has_goal[1], true) => {
                    model.read_costs(&terms, -1)
                }
                ("@target", _, Some(_)) if !std::mem::replace(&mut has_goal[1], true) => {
                    model.read_weights(&terms, 1)
                }
                ("@site", ..) => model.read_rivals(line, &terms, side),
                (_, budget, target) => {
                    model.read_row(line, label, terms, side, budget.or(target).is_some())
                }
            };
            is_understood.ok_or_else(unknown)?;
        }
        if has_goal != [true; 2] {
            return Err(ModelFault::of_all("it does not state the goal of this problem"));
        }
        let weight = |number: usize| model.weights.get(&number).copied().unwrap_or(0);
        model.other_weight = weight(0);
        model.rows.iter_mut().zip(1..).for_each(|(row, number)| row.weight = weight(number));
        Ok(model)
    }

    pub(super) fn column_of(&self, device: &Device) -> Option<u32> {
        self.columns.get(name(device).as_str()).copied()
    }

    fn column(&mut self, name: &'a str) -> Option<u32> {
        let new = || {
            self.costs.push(0);
            self.costs.len() as u32 - 1
        };
        name.starts_with('x').then(|| *self.columns.entry(name).or_insert_with(new))
    }

    fn read_costs(&mut self, terms: &Terms<'a>, sign: i64) -> Option<()> {
        for &(factor, name) in terms {
            let column = self.column(name)? as usize;
            self.costs[column] =
                self.costs[column].checked_add(factor.checked_mul(sign)?.try_into().ok()?)?;
        }
        Some(())
    }

    fn read_weights(&mut self, terms: &Terms<'a>, sign: i64) -> Option<()> {
        for &(factor, name) in terms {
            let weight = self.weights.entry(number(name.strip_prefix('z')?)?).or_default();
            *weight = weight.checked_add(factor.checked_mul(sign)?.try_into().ok()?)?;
        }
        Some(())
    }

    fn read_rivals(&mut self, line: usize, terms: &Terms<'a>, side: i128) -> Option<()> {
        let ([(-1, one), (-1, other)], -1) = (&terms[..], side) else { return None };
        let pair = [self.column(one)?, self.column(other)?];
        (one != other).then(|| self.rivals.push((line, pair)))
    }

    /// Under a budget or a target, the nth row ends in the way out of it, `~zn`.
    fn read_row(
        &mut self,
        line: usize,
        label: &str,
        mut terms: Terms<'a>,
        side: i128,
        is_optional: bool,
    ) -> Option<()> {
        let (segment, stretch) = match label.strip_prefix("@s")?.split('_').collect::<Vec<_>>()[..]
        {
            [segment] => (segment, None),
            [segment, from, to] => (segment, Some([number(from)?, number(to)?])),
            _ => return None,
        };
        if is_optional {
            terms.pop().filter(|own| {
                i128::from(own.0) == side && own.1 == format!("~z{}", self.rows.len() + 1)
            })?;
        }
        let mut columns: Vec<_> = terms
            .iter()
            .map(|own| self.column(own.1).filter(|_| own.0 == 1))
            .collect::<Option<_>>()?;
        columns.sort_unstable();
        columns.dedup();
        let (segment, need) = (
            number::<u32>(segment)?.checked_sub(1)?,
            usize::try_from(side).ok().filter(|&own| own > 0)?,
        );
        self.rows.push(Row {
            line,
            segment: SegmentId::new(segment as usize),
            stretch,
            need,
            weight: 0,
            columns,
        });
        Some(())
    }
}
