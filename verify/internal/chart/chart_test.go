package chart

import (
	"encoding/xml"
	"flag"
	"math"
	"strings"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot"
	"pgregory.net/rapid"

	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/result"
)

func TestChart(t *testing.T) {
	RegisterFailHandler(Fail)
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
	RunSpecs(t, "chart")
}

type drawing struct {
	Texts []string `xml:"g>text"`
	Paths []struct {
		Data string `xml:"d,attr"`
	} `xml:"g>path"`
	Images []struct {
		Link string `xml:"href,attr"`
	} `xml:"g>image"`
	size int
}

func drawn(f result.Figure, budget int) drawing {
	GinkgoHelper()
	svg := SVG(f, Options{Titled: true, Budget: budget})
	d := drawing{size: len(svg)}
	Expect(xml.Unmarshal([]byte(svg), &d)).To(Succeed())
	return d
}

func labels(ticks []plot.Tick) string {
	var out []string
	for _, t := range ticks {
		if !t.IsMinor() {
			out = append(out, t.Label)
		}
	}
	return strings.Join(out, " ")
}

var _ = DescribeTable("ticks", func(axis result.Axis, low, high result.Number, want string) {
	s := newScale(axis)
	s.include(s.position(low))
	s.include(s.position(high))
	s.widen(0)
	Expect(labels(s.Ticks(s.low, s.high))).To(Equal(want))
},
	Entry("of steps", result.Axis{}, result.Number(0), result.Number(2e4), "0 5,000 10,000 15,000 20,000"),
	Entry("of angles", result.Axis{Label: "θ (°)"}, result.Number(0), result.Number(180), "0 30 60 90 120 150 180"),
	Entry("of counts", result.Axis{}, result.Number(2), result.Number(4), "2 3 4"),
	Entry("of small values", result.Axis{}, result.Number(-1e-6), result.Number(3e-6), "−1×10⁻⁶ 0 1×10⁻⁶ 2×10⁻⁶ 3×10⁻⁶"),
	Entry("close to 1", result.Axis{}, result.Number(0.998), result.Number(1.002), "0.998 0.999 1.000 1.001 1.002"),
	Entry("over all of float64", result.Axis{Log: true}, result.Number(1e-305), result.Number(1e305), "10⁻³⁰⁰ 10⁻²⁰⁰ 10⁻¹⁰⁰ 10⁰ 10¹⁰⁰ 10²⁰⁰ 10³⁰⁰"),
	Entry("over two decades", result.Axis{Log: true}, result.Number(0.09), result.Number(6), "0.1 0.2 0.5 1 2 5"),
	Entry("within a decade", result.Axis{Log: true}, result.Number(2.9), result.Number(4.1), "3.0 3.2 3.4 3.6 3.8 4.0"),
)

var _ = DescribeTable("A band is drawn within the axes, beneath the curves and in the legend", func(points int, paint string) {
	band, line := result.Curve{Name: "Error bar", Style: result.Band}, result.Curve{Name: "Value"}
	for i := range points {
		band.X, band.Low, band.Y = append(band.X, result.Number(i)), append(band.Low, -700), append(band.Y, 700)
		line.X, line.Y = append(line.X, result.Number(i)), append(line.Y, 0)
	}
	svg := SVG(result.Figure{Curves: []result.Curve{line, band}}, Options{Budget: FullDetail})
	Expect(svg).To(MatchRegexp(`(?is)` + paint + `:#bdd7ea.*#0072b2.*Error bar`))
	Expect(svg).To(ContainSubstring(">500<"), "the axis holds the band")
	Expect(len(svg)).To(BeNumerically("<", 60_000), "100,000 points in full would take 3 MB")
}, Entry("as separate bars", 4, "stroke"), Entry("as an area", 180, "fill"), Entry("thinned", 100_000, "fill"))

var _ = Describe("curves", func() {
	It("are well-formed and stay on the sheet, whatever their numbers", func() {
		odd := []float64{0, 1, 1 + 1e-15, 1 + 1e-11, -1, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324, 1e-299}
		numbers := rapid.SliceOfN(rapid.OneOf(rapid.SampledFrom(odd), rapid.Float64()), 0, 4)
		styles := rapid.SampledFrom([]result.Style{"", result.Points, result.LinePoints, result.Guide})
		rapid.Check(GinkgoT(), func(t *rapid.T) {
			f := result.Figure{Title: rapid.String().Draw(t, "title"), UnitCircle: rapid.IntRange(0, 4).Draw(t, "circle") == 4}
			f.X.Log, f.Y.Log = rapid.Bool().Draw(t, "log x"), rapid.Bool().Draw(t, "log y")
			for range 2 {
				f.Curves = append(f.Curves, result.Curve{
					Name: f.Title, Style: styles.Draw(t, "style"),
					X: result.Numbers(numbers.Draw(t, "x")), Y: result.Numbers(numbers.Draw(t, "y")),
				})
			}
			paths := drawn(f, FullDetail).Paths
			Expect(paths).NotTo(BeEmpty())
			for _, p := range paths {
				Expect(p.Data).NotTo(MatchRegexp(`[MLA, -]\d{4}|e\+|NaN|Inf`))
			}
		})
	})

	It("say what a logarithmic axis cannot show", func() {
		f := result.Figure{X: result.Axis{Log: true}, Y: result.Axis{Log: true}, Curves: []result.Curve{{
			X: []result.Number{0, 1, 2, 3}, Y: result.Numbers([]float64{1, 1, 0, math.NaN()}),
		}}}
		Expect(drawn(f, FullDetail).Texts).To(ContainElements(
			HavePrefix("Not finite"), HavePrefix("Zero or negative"), HavePrefix("Not shown: 1 value")))
	})

	It("keep a one-sample spike in a long trace, and break at a gap", func() {
		y := make([]float64, 100_000)
		y[12_345] = 9
		for i := 50_000; i < 60_000; i++ {
			y[i] = math.NaN()
		}
		xs, ys := newScale(result.Axis{}), newScale(result.Axis{})
		pieces := newSeries(result.Thin(nil, y, len(y)), xs, ys).pieces(xs, 100)
		Expect(pieces).To(HaveLen(2))
		Expect(len(pieces[0])).To(BeNumerically("<=", 4*51))
		Expect(pieces[0]).To(ContainElement(HaveField("Y", 9.0)))
	})

	It("never differ by colour alone", func() {
		var all []series
		for range 7 {
			all = append(all, series{}, series{style: result.Guide}, series{style: result.LinePoints})
		}
		var seen []look
		for _, l := range looks(all) {
			l.line.Color, l.glyph.Color = nil, nil
			Expect(seen).NotTo(ContainElement(l))
			seen = append(seen, l)
		}
	})

	It("name the eigenvalues that lie outside the frame", func() {
		f := result.Figure{UnitCircle: true, Curves: []result.Curve{{Style: result.Points, X: []result.Number{0.5, 30}, Y: []result.Number{0, 40}}}}
		Expect(drawn(f, FullDetail).Texts).To(ContainElement("Outside the frame: 1 value, up to a modulus of 50"))
	})
})

var _ = Describe("the markup", func() {
	It("sets a superscript smaller, and takes no markup from the text", func() {
		f := result.Figure{Title: "m² <b>\x01"}
		Expect(drawn(f, FullDetail).Texts[:3]).To(Equal([]string{"m", "2", `<b>\x01`}))
		Expect(SVG(f, Options{Titled: true})).To(ContainSubstring(`font-size:9.75px;fill:#1A1A1A">2<`))
	})

	It("is a titled image, whose text may fall back on other fonts", func() {
		svg := SVG(result.Figure{Title: "a < b"}, Options{Titled: true})
		Expect(svg).To(MatchRegexp(`^<svg [^>]*role="img"[^>]*Arial[^>]*><title>a &lt; b</title>`))
		Expect(strings.Count(svg, "font-family")).To(Equal(1))
	})
})

var _ = Describe("a mesh", func() {
	It("is painted back to front where depth sorting would fail, without what is hidden", func() {
		ramp := r3.Triangle{{X: 0, Y: 0, Z: 0}, {X: 700, Y: 0, Z: 900}, {X: 0, Y: 700, Z: 0}}
		small := func(z float64) r3.Triangle {
			return r3.Triangle{{X: 10, Y: 10, Z: z}, {X: 30, Y: 10, Z: z}, {X: 10, Y: 30, Z: z}}
		}
		Expect(newDepthBuffer([]r3.Triangle{small(50), ramp, small(-50)}).layers()).To(Equal([]int{2, 1, 0}))
	})

	It("is small at 3,300 triangles, and becomes an image beyond its budget", func() {
		m, err := shape.Nacelle(0.2, 1)
		Expect(err).NotTo(HaveOccurred())
		var surface result.Surface
		for _, p := range m.Nodes() {
			surface.Nodes = append(surface.Nodes, [3]float32{float32(p.X), float32(p.Y), float32(p.Z)})
		}
		for _, t := range m.Triangles() {
			surface.Triangles = append(surface.Triangles, [3]int(t))
		}
		Expect(len(surface.Triangles)).To(BeNumerically(">", 3000))
		full := drawn(result.Figure{Surface: &surface}, FullDetail)
		Expect(full.Images).To(BeEmpty())
		Expect(full.size).To(BeNumerically("<", 200_000))
		Expect(full.Texts).To(ContainElement("Central section"))
		Expect(drawn(result.Figure{Surface: &surface}, 500).Images).To(ConsistOf(HaveField("Link", HavePrefix("data:image/png;"))))
	})

	It("says how many triangles it could not draw", func() {
		surface := result.Surface{Nodes: [][3]float32{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, Triangles: [][3]int{{0, 1, 2}, {0, 1, 3}, {-1, 0, 1}}}
		Expect(drawn(result.Figure{Surface: &surface}, FullDetail).Texts).To(ContainElement(ContainSubstring("2 more")))
	})
})

var _ = Describe("a stability map", func() {
	It("orders its columns, and lets no repeat hide an unstable cell", func() {
		texts := drawn(result.Figure{Cells: []result.Cell{
			{Row: "plate", Column: "20"}, {Row: "plate", Column: "20", Stable: true}, {Row: "plate", Column: "3", Stable: true},
		}}, FullDetail).Texts
		Expect(texts[:5]).To(Equal([]string{"plate", "3", "20", "stable", "unstable"}))
	})
})
