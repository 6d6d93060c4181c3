// Package progress shows how far a long run has come: as a bar on a terminal,
// and as sparse plain lines in a log.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	redrawEvery = 100 * time.Millisecond
	// A log's lines thin out as the run goes on, between these intervals.
	logFirst, logLongest = 5 * time.Second, 10 * time.Minute
	// The bar is left out where the terminal has no room for the narrowest.
	narrowestBar, widestBar = 5, 30
	defaultColumns          = 80
)

// Meter writes the progress of one stage after another. It is safe for
// concurrent use.
type Meter struct {
	w       io.Writer
	columns func() int // 0 in a log
	now     func() time.Time

	mu           sync.Mutex
	began, shown time.Time
	stage        string
	stageBegan   time.Time
	doneBefore   float64 // when the stage was first seen, as after a resume
	drawn        int     // characters on the terminal's last line
}

// New returns a meter that draws a bar if w is a terminal.
func New(w io.Writer) *Meter {
	columns := func() int { return 0 }
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		columns = func() int {
			if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
				return width
			}
			return defaultColumns
		}
	}
	return newMeter(w, columns, time.Now)
}

func newMeter(w io.Writer, columns func() int, now func() time.Time) *Meter {
	return &Meter{w: w, columns: columns, now: now, began: now(), shown: now()}
}

// Update records that a stage has finished done units of its total. If open is set,
// the total may still grow, so the time left is a lower bound.
func (m *Meter) Update(stage string, done, total float64, open bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	now := m.now()
	if stage != m.stage {
		m.stage, m.stageBegan, m.doneBefore = stage, now, done
	}
	if now.Sub(m.shown) < redrawEvery {
		return
	}
	columns := m.columns()
	if columns == 0 && now.Sub(m.shown) < min(max(logFirst, m.shown.Sub(m.began)/2), logLongest) {
		return
	}
	m.shown = now
	status := m.status(done, total, open, now.Sub(m.stageBegan))
	if columns == 0 {
		_, _ = fmt.Fprintf(m.w, "%s: %s\n", stage, status)
		return
	}
	line := stage + " " + status
	// The status is given a fixed room, so that the bar keeps its length.
	if width := min(widestBar, columns-len(stage)-len(" [] 100%, at least 00h00m00s left ")); width >= narrowestBar {
		filled := int(float64(width) * fraction(done, total))
		line = fmt.Sprintf("%s [%s%s] %s", stage, strings.Repeat("#", filled), strings.Repeat("-", width-filled), status)
	}
	m.draw(line, columns)
}

func fraction(done, total float64) float64 {
	if done >= total {
		return 1
	}
	return done / total
}

func (m *Meter) status(done, total float64, open bool, elapsed time.Duration) string {
	percent := int(100 * fraction(done, total))
	if done <= m.doneBefore || done >= total {
		return fmt.Sprintf("%d%%", percent)
	}
	left := max(time.Second, time.Duration(float64(elapsed)*(total-done)/(done-m.doneBefore)).Round(time.Second))
	if open {
		return fmt.Sprintf("%d%%, at least %v left", percent, left)
	}
	return fmt.Sprintf("%d%%, %v left", percent, left)
}

// draw replaces the last line. It pads with spaces, since not every terminal knows
// the escape code that erases a line.
// It leaves the last column free, or the line would wrap.
func (m *Meter) draw(line string, columns int) {
	_, _ = fmt.Fprintf(m.w, "\r%-*.*s", min(m.drawn, columns-1), columns-1, line)
	m.drawn = len(line)
}

// Clear removes the bar, so that something else can be printed.
func (m *Meter) Clear() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.drawn > 0 {
		m.drawn += len("^C") // which the terminal may have echoed
		m.draw("", m.columns())
		_, _ = fmt.Fprint(m.w, "\r")
	}
}
