//! From a certificate to what it proves.

use segcover_core::{Certificate, Instance, Mark, Point, Rect, Rule, Segment};

use crate::{
    Checker, Fault, MARK_DISTANCE, Proof, WEIGHT_LIMIT, Weighted, cells::corners_holding, covering,
    groups, holds, medium::Judge, shares, sites, whole,
};

impl Checker<'_> {
    /// Recomputes what `certificate` proves. Weights on segments that existing squares cover count
    /// as 0, and so do the marks of a certificate for another size.
    ///
    /// Takes O(n log n) time for free placement. With sites, each one visits the ends near its rim.
    ///
    /// # Errors
    /// If it weighs an unknown segment or a point that is off its figure, or its weights are too large.
    pub fn certificate(&self, certificate: &Certificate) -> Result<Proof, Fault> {
        let instance = self.instance;
        // Weights on ends and on single points say nothing of a share.
        let proof = if instance.counts_shares() {
            Proof::of_full_cost(instance, 0)
        } else {
            self.by_weights(certificate)?
        };
        if certificate.cells().is_empty()
            || certificate.footprint().is_some_and(|own| own != instance.footprint())
        {
            return Ok(proof);
        }
        instance.figures().ok_or(Fault::NeedsFigures)?;
        Ok(proof.or(shares::proofs(instance, certificate, &Judge::of_any(instance).offered())))
    }

    fn by_weights(&self, certificate: &Certificate) -> Result<Proof, Fault> {
        if let Some(judge) = &self.judge {
            return Ok(judge.certificate(certificate)?.0);
        } else if self.instance.rule() == Rule::Unsplit && !certificate.weights().is_empty() {
            return Ok(Judge::of_any(self.instance).certificate(certificate)?.0);
        } else if !certificate.stretches().is_empty() {
            return Err(Fault::NeedsFigures);
        }
        let (mut weighted, mut ids) = (Vec::new(), Vec::new());
        for &(id, weight) in certificate.weights() {
            let &segment =
                self.instance.segments().get(id.index()).ok_or(Fault::UnknownSegment(id))?;
            if covering(self.instance, &self.existing, segment).is_none() {
                ids.push((id, weight));
                weighted.push(Weighted { segment, weight, worth: self.instance.weight(id) });
            }
        }
        if (self.instance.figures().is_some() || self.instance.zones().is_some())
            && !weighted.is_empty()
        {
            let (excused, mut own) = (self.excused(), ids.iter());
            weighted
                .retain(|_| own.next().is_some_and(|own| excused.binary_search(&own.0).is_err()));
        }
        let footprint = self.instance.footprint();
        let marks = marks_for(self.instance, certificate)?;
        let growth = footprint.radius().filter(|_| !marks.is_empty()).map_or(0, |_| MARK_DISTANCE);
        if !marks.is_empty() {
            let excused = self.excused();
            let open = marks.iter().filter(|mark| {
                !self.has_existing_near(mark.point(), growth)
                    && excused.binary_search(&mark.figure()).is_err()
            });
            weighted.extend(open.map(|mark| Weighted {
                segment: Segment::point(mark.point()),
                weight: mark.weight(),
                worth: 0,
            }));
        }
        if weighted.iter().map(|item| u128::from(item.weight)).sum::<u128>() > WEIGHT_LIMIT {
            return Err(Fault::TooHeavy);
        }
        let groups = match &self.sites {
            Some(sites) => {
                let sites = sites.iter().map(|&(reach, cost)| (Rect::grown(reach, growth), cost));
                sites::groups(&weighted, footprint, sites)
            }
            None => {
                let radius = footprint.radius().map(|outer| outer - footprint.margin() + growth);
                groups::anywhere(&weighted, footprint.reach(), radius, self.instance.zones())
            }
        };
        Ok(Proof::new(self.instance, &weighted, &groups))
    }

    /// Whether an existing shape would hold `point` if it were larger by `growth` on each side.
    fn has_existing_near(&self, point: Point, growth: i64) -> bool {
        let footprint = self.instance.footprint();
        let reach = |(corner, _)| Rect::grown(Rect::at(corner, footprint.reach()), growth);
        let near =
            self.existing.inside(Rect::grown(corners_holding(point, footprint.reach()), growth));
        near.map(reach).any(|reach| holds(footprint, reach, point))
    }
}

/// The marks of a certificate, which must lie on their figures. Those of one for another size are left out.
pub(crate) fn marks_for<'a>(
    instance: &Instance,
    certificate: &'a Certificate,
) -> Result<&'a [Mark], Fault> {
    let marks = certificate.marks();
    if marks.is_empty() || certificate.footprint().is_some_and(|own| own != instance.footprint()) {
        return Ok(&[]);
    }
    let figures = instance.figures().ok_or(Fault::NeedsFigures)?;
    whole::first_stray(figures, marks).map_or(Ok(marks), |mark| Err(Fault::StrayMark(mark)))
}
