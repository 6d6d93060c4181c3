package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/judge"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

func judgeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "judge",
		Short:   "Judge another solver's RCS or current trace",
		Example: "  tdie judge rcs rcs.csv --sphere 1\n  tdie judge growth current.csv",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("say what to judge: tdie judge rcs FILE, or tdie judge growth FILE")
		},
	}
	cmd.AddCommand(judgeRCSCommand(), judgeGrowthCommand())
	return cmd
}

func tableFlags(cmd *cobra.Command, file *judge.File) {
	cmd.Flags().StringSliceVar(&file.Columns, "columns", nil, "`NAMES` of the columns in order, in place of the header; - leaves one out")
	cmd.Flags().StringVar(&file.Decimal, "decimal", "", "the decimal `MARK`, point or comma, for a table that could be read either way")
}

func judgeRCSCommand() *cobra.Command {
	var file, reference judge.File
	var o judge.RCSOptions
	cmd := &cobra.Command{
		Use:   "rcs FILE (--sphere RADIUS_M | --reference FILE)",
		Short: "Compare a table of RCS with the Mie series or with a reference table",
		Long: `Compare a table of RCS with the Mie series or with a reference table.

The table has frequency_hz, theta_deg, phi_deg and rcs_m2 or rcs_dbsm, in any
order. For a sphere the wave travels along +z with E along x, so θ = 180° is
backscatter. FEKO's .ffe, HFSS's exports and tdie's monostatic.csv read as they are.

Exits 0 if the errors are within the limits, 1 if not, 2 if a table is faulty or
ambiguous, and 3 if too many rows are in only one of the tables. By default only the
mean error is limited: in CI, add --max-worst-db and --require-all.`,
		Example: `  tdie judge rcs rcs.csv --sphere 1
  tdie judge rcs mine.csv --reference theirs.csv --max-db 0.2 --max-worst-db 2 --require-all
  tdie judge rcs out/monostatic.csv --reference measured.csv --polarization V
  tdie judge rcs cut.txt --sphere 0.3 --columns theta_deg,rcs_dbsm --frequency 320e6 --phi 0`,
		Args: oneFile("table"),
	}
	flags := cmd.Flags()
	flags.Float64Var(&o.SphereRadius, "sphere", 0, "compare with a conducting sphere of radius `RADIUS_M`")
	flags.StringVar(&reference.Path, "reference", "", "compare with the table in `FILE`")
	flags.Float64Var(&o.MaxDB, "max-db", judge.DefaultMaxDB, "limit on the mean absolute error, in `DB`")
	worst := flags.Float64("max-worst-db", 0, "limit on the error of every row, in `DB` (default: none)")
	flags.BoolVar(&o.RequireAll, "require-all", false, "exit 3 unless the table covers every row of the reference")
	flags.StringVar(&o.Polarization, "polarization", "", "compare only `POL`, V (θθ) or H (φφ); a table that names none is taken to hold it")
	flags.StringSliceVar(&reference.Columns, "reference-columns", nil, "`NAMES` of the reference's columns, as for --columns")
	flags.StringVar(&o.Unit, "unit", "", "`UNIT` of an RCS column whose name has none: m2 or dbsm")
	hz := flags.Float64("frequency", 0, "frequency in `HZ`, for a table without that column")
	theta := flags.Float64("theta", 0, "θ in `DEGREES`, for a table without that column")
	phi := flags.Float64("phi", 0, "φ in `DEGREES`, for a table without that column")
	tableFlags(cmd, &file)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if flags.Changed("sphere") == (reference.Path != "") {
			return errors.New("give either --sphere RADIUS_M or --reference FILE")
		}
		given := func(name string, value *float64) *float64 {
			if flags.Changed(name) {
				return value
			}
			return nil
		}
		o.FrequencyHz, o.ThetaDeg, o.PhiDeg = given("frequency", hz), given("theta", theta), given("phi", phi)
		o.MaxWorstDB = given("max-worst-db", worst)
		file.Path, reference.Decimal = args[0], file.Decimal
		against := fmt.Sprintf("the Mie series for a radius of %g m", o.SphereRadius)
		if reference.Path != "" {
			o.Reference, against = &reference, reference.Path
		}
		r, err := judge.RCS(file, o)
		if err != nil {
			return err
		}
		return printRCSJudgement(cmd, r, against, o)
	}
	return cmd
}

func printRCSJudgement(cmd *cobra.Command, r *judge.RCSReport, against string, o judge.RCSOptions) error {
	t := result.Table{
		Title:  fmt.Sprintf("%s against %s", r.Column, against),
		Header: []string{"Frequency (MHz)", "Rows", "Mean (dB)", "Worst (dB)", "Worst at", "Relative L2"},
	}
	add := func(label string, s judge.Score) {
		t.Rows = append(t.Rows, []string{
			label, strconv.Itoa(s.Rows), fmt.Sprintf("%.3f", s.MeanDB), fmt.Sprintf("%.3f", s.WorstDB), s.Worst, fmt.Sprintf("%.2f%%", 100*s.RelativeL2),
		})
	}
	if len(r.Frequencies) <= terminalRows { // a longer sweep gets only its row "all"
		for _, s := range r.Frequencies {
			add(numberOrDash("%.7g", s.FrequencyHz/1e6), s)
		}
	}
	if len(r.Frequencies) > 1 {
		add("all", r.Overall)
	}
	verdict, exit := rcsVerdict(r, o)
	return printJudgement(cmd, r.Warnings, t, append(r.Notes, verdict+" "+coverage(r)), exit)
}

// rcsVerdict gives the mean and the worst error, each beside its limit.
func rcsVerdict(r *judge.RCSReport, o judge.RCSOptions) (string, status) {
	all := r.Overall
	if math.IsNaN(all.MeanDB) || math.IsInf(all.MeanDB, 0) {
		return "FAIL: the table holds values that are not finite.", failed
	}
	beside := func(errorDB, limit float64) string {
		if errorDB > limit {
			return fmt.Sprintf("exceeds the limit of %g dB", limit)
		}
		return fmt.Sprintf("is within the limit of %g dB", limit)
	}
	place := all.Worst
	if !math.IsNaN(all.WorstHz) {
		place = strings.TrimSuffix(fmt.Sprintf("%.7g MHz, %s", all.WorstHz/1e6, place), ", ")
	}
	worst := strings.TrimSuffix(fmt.Sprintf("%.3f dB at %s", all.WorstDB, place), " at ")
	figures := fmt.Sprintf("the mean error, %.3f dB, %s. ", all.MeanDB, beside(all.MeanDB, o.MaxDB))
	exceeded := all.MeanDB > o.MaxDB
	if o.MaxWorstDB == nil {
		figures += fmt.Sprintf("The worst is %s.", worst)
	} else {
		figures += fmt.Sprintf("The worst, %s, %s.", worst, beside(all.WorstDB, *o.MaxWorstDB))
		exceeded = exceeded || all.WorstDB > *o.MaxWorstDB
	}
	switch {
	case r.Verdict == result.Pass:
		return "PASS: " + figures, holds
	case r.Verdict == result.Missing && o.RequireAll:
		return "INCOMPLETE: rows are missing, and all are required. In the others " + figures, incomplete
	case r.Verdict == result.Missing:
		return "INCOMPLETE: the rows in common agree, but too many of both tables have no partner. In those " + figures, incomplete
	case !exceeded:
		return "FAIL: the table holds values that are not finite. In the rows with a partner " + figures, failed
	}
	return "FAIL: " + figures, failed
}

func coverage(r *judge.RCSReport) string {
	judged := fmt.Sprintf("Judged: %d of %d rows", r.Overall.Rows, r.Coverage.Rows)
	if c := r.Coverage; c.ReferenceRows > 0 {
		return fmt.Sprintf("%s, covering %d of %d in the reference.", judged, c.Covered, c.ReferenceRows)
	}
	return judged + "."
}

func judgeGrowthCommand() *cobra.Command {
	var file judge.File
	cmd := &cobra.Command{
		Use:   "growth FILE",
		Short: "Give the growth rate and the stability verdict of a current trace",
		Long: `Give the growth rate and the stability verdict of a current trace.

The table has step or time_s, and one or more columns of signed values or norms.
A column whose name says dB is read as decibels.

Exits 0 for decay, a static remainder or bounded ringing; 1 for linear drift,
exponential growth, a level far above the pulse's or values that are not finite;
2 if the table is faulty or ambiguous; and 3 if the trace cannot tell, as when it
is too short, is driven to the end, or ends in what may be an echo.`,
		Example: "  tdie judge growth current.csv\n  tdie judge growth probe.dat --columns time_ns,jx,jy,-",
		Args:    oneFile("table"),
		RunE: func(cmd *cobra.Command, args []string) error {
			file.Path = args[0]
			r, err := judge.Growth(file)
			if err != nil {
				return err
			}
			return printGrowthJudgement(cmd, r)
		},
	}
	tableFlags(cmd, &file)
	return cmd
}

func printGrowthJudgement(cmd *cobra.Command, r *judge.GrowthReport) error {
	t := result.Table{
		Title:  "After the pulse",
		Header: []string{"Column", "Behavior", "Rate per step", "Rate (1/s)", "Fitted rows", "Verdict"},
	}
	for _, c := range r.Columns {
		row := []string{c.Name, c.Behavior.String(), numberOrDash("%+.4e", c.PerStep), numberOrDash("%+.4e", c.PerSecond), "-", c.Verdict.String()}
		if c.Fitted {
			row[4] = fmt.Sprintf("%d to %d", c.From+1, c.To)
		}
		if c.Negligible {
			row = []string{c.Name, "negligible", "-", "-", "-", "-"}
		}
		t.Rows = append(t.Rows, row)
	}
	finding := r.Worst.Behavior.String() + " in"
	if r.Verdict == growth.Undecided {
		finding = "in"
	}
	verdict := fmt.Sprintf("%s: %s %.40q: %s.", strings.ToUpper(r.Verdict.String()), finding, r.Worst.Name, r.Worst.Reason)
	exit := map[growth.Verdict]status{growth.Stable: holds, growth.Unstable: failed, growth.Undecided: incomplete}[r.Verdict]
	return printJudgement(cmd, r.Warnings, t, []string{verdict}, exit)
}

func printJudgement(cmd *cobra.Command, warnings []string, t result.Table, lines []string, exit status) error {
	for _, warning := range warnings {
		cmd.PrintErrln("warning:", warning)
	}
	if err := report.Table(cmd.OutOrStdout(), t); err != nil {
		return err
	}
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), strings.Join(lines, "\n")); err != nil || exit == holds {
		return err
	}
	return exit
}

func numberOrDash(format string, x float64) string {
	if math.IsNaN(x) {
		return "-"
	}
	return fmt.Sprintf(format, x)
}
