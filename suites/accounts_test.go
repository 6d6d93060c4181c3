package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/runs"
	. "github.com/tdie/tdie/verify/matchers"
)

var _ = Describe("The solver", Label("accounts"), func() {
	for _, c := range check.Accounts {
		Given("in a sweep", c, func(a *runs.Account) {
			It("judges each wave's growth from that wave's own trace", func() { Expect(a.Trace).To(Meet(check.SameTrace)) })
			It("control: does not judge it from the other polarisation's trace", func() { Expect(a.OtherTrace).NotTo(Meet(check.SameTrace)) })
			It("names each wave's radar and polarisation", func() { Expect(a.Mislabelled).To(BeZero()) })
			It("reports its progress to the end, and no further", func() { Expect(max(a.Unfinished, a.Overrun)).To(Meet(check.Complete)) })
			It("reports the operator that it marched", func() { Expect(a.Operator).To(Equal(a.Assembled)) })
			It("finds no current on a sheet that is lit edge-on, with E along its normal", func() { Expect(a.EdgeOn.Norm).To(HaveEach(Meet(check.NoCurrent))) })
		})
	}

	for _, c := range check.ShortRuns {
		Given("in a run that is cut short", c, func(s *runs.ShortRuns) {
			It("gives the first currents of a long run", func() { Expect(s.Prefix).To(Meet(check.SameStart)) })
			It("warns if the pulse has not passed", func() { Expect(s.Silent).To(BeZero()) })
			It("holds no more memory than its traces need", func() { Expect(s.Room).To(Meet(check.TraceRoom)) })
			It("control: holds more in a longer run", func() { Expect(s.LongRoom).NotTo(Meet(check.TraceRoom)) })
			It("control: does not give the currents of one step on", func() { Expect(s.Shifted).NotTo(Meet(check.SameStart)) })
		})
	}

	for _, c := range check.BlowUps {
		Given("with too low an order", c, func(s *runs.BlowUpRuns) {
			It("stops a march that blows up, and gives no RCS", func() {
				Expect(s.Own).To(And(HaveField("BlewUp", true), HaveField("Rows", 0), HaveField("OwnTraceBlewUp", true)))
			})
			It("attributes a blow-up in a sweep to the radar's wave, not the case's own", func() {
				Expect(s.Swept).To(And(HaveField("BlewUp", true), HaveField("Rows", 0), HaveField("OwnTraceBlewUp", false)))
			})
			It("control: does not stop a march with the rule's N", func() { Expect(s.Stable.BlewUp).To(BeFalse()) })
		})
	}

	Given("kicking a mode with noise", check.Kicks, func(k *runs.Kicks) {
		It("stops if it blows up", func() {
			Expect(k.Unstable.BlewUp).To(BeTrue())
			Expect(len(k.Unstable.Norm)).To(BeNumerically("<", k.Steps))
		})
		It("keeps the noise on while light crosses the body", func() {
			Expect(k.Long.PulseSteps).To(BeNumerically("~", k.Long.TransitSteps, check.KickLength.Bound()))
		})
		It("control: runs to the end with the rule's N", func() { Expect(k.Stable.Norm).To(HaveLen(k.Steps)) })
	})

	Given("dividing a run by modes", check.Division, func(v *runs.Division) {
		It("marches the modes and parts that symmetry allows, each in its own share", func() {
			Expect(v.Decisions).To(HaveEach(HaveField("Right()", true)))
		})
		It("joins the shares into one run, even if some are empty", func() { Expect(v.Joined).To(Meet(check.SameMarch)) })
		It("control: does not join them into a run that lacks a mode", func() { Expect(v.Partial).NotTo(Meet(check.SameMarch)) })
	})

	Given("under a wave near the axis", check.ChoiceOfModes, func(c *runs.ModeChoice) {
		It("leaves out only modes that the wave hardly drives", func() { Expect(c.LeftOut).To(Meet(check.OmittedShare)) })
		It("control: could not leave out one more", func() { Expect(c.OneFewer).NotTo(Meet(check.OmittedShare)) })
	})

	refusesAllButControls := func(list []runs.MixUp) {
		Expect(list).NotTo(BeEmpty())
		for _, m := range list {
			Expect(m.Refused).To(Equal(!m.Control), m.Name)
		}
	}

	Given("given the operator, state or modes of another case", check.MixUps, func(list *[]runs.MixUp) {
		It("refuses each, and accepts the case's own", func() { refusesAllButControls(*list) })
	})

	Given("given a bad mesh, a damaged state or a failure part-way", check.Refusals, func(list *[]runs.MixUp) {
		It("gives an error and no numbers, and accepts what is sound", func() { refusesAllButControls(*list) })
	})

	Given("naming a case for its checkpoints", check.Fingerprints, func(f *runs.Fingerprints) {
		It("tells it from every edit of it, but not from its rounding", func() { refusesAllButControls(f.Edits) })
		It("gives the name that stored checkpoints hold", func() { Expect(f.Leading).To(MatchGolden(Golden("leading bits"))) })
	})
})
