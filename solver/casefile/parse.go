package casefile

import (
	"bytes"
	"cmp"
	"errors"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// maxEntries is far more than there are valid keys.
const maxEntries = 1000

// parse turns the text of a case file into a document. It walks the TOML library's
// syntax tree, since the library's decoder neither gives the line of a valid key
// nor ignores the letter case of a table's name.
func parse(data []byte) *document {
	data = plainText(data)
	d := &document{}
	var p unstable.Parser
	p.Reset(data)
	table := ""
	for d.err == nil && p.NextExpression() {
		switch node := p.Expression(); node.Kind {
		case unstable.KeyValue:
			d.addKeyValue(&p, table, node)
		case unstable.Table:
			key, line := fullKey(&p, "", node)
			table = key
			d.add(entry{key: key, line: line, value: value{kind: unstable.Table}})
		default:
			key, line := fullKey(&p, "", node)
			d.failAt(line, "write [%s], not [[%s]]", shorten(key), shorten(key))
		}
	}
	if fault, ok := errors.AsType[*unstable.ParserError](p.Error()); ok {
		offset := len(data)
		if len(fault.Highlight) > 0 {
			offset = int(p.Range(fault.Highlight).Offset)
		}
		d.failSyntax(data, offset, fault.Message)
	}
	return d
}

// failSyntax records a syntax error at an offset of the text, and quotes its line.
func (d *document) failSyntax(data []byte, offset int, message string) {
	line := 1 + bytes.Count(data[:min(offset, len(bytes.TrimRight(data, "\n")))], []byte("\n"))
	text := strings.TrimSpace(strings.SplitN(string(data), "\n", line+1)[line-1])
	d.failAt(line, "%q is not valid TOML: %s%s", shorten(text), cmp.Or(strayCharacter(data[min(offset, len(data)):]), message), syntaxHint(text))
}

// syntaxHint returns advice on a common mistake in a line of TOML, or "".
func syntaxHint(line string) string {
	line, _, _ = strings.Cut(line, "#")
	_, right, assigns := strings.Cut(line, "=")
	right = strings.TrimSpace(right)
	switch {
	case strings.Contains(right, `\`):
		return "; write a path with /"
	case !assigns || right == "" || strings.ContainsAny(right[:1], `"'`):
		return ""
	case right != strings.ToLower(right) && (strings.EqualFold(right, "true") || strings.EqualFold(right, "false")):
		return "; write true and false in lower case"
	case strings.ContainsAny(right[:1], "0123456789+-.[{"):
		return "; write numbers as 0.5 or 150e6, without units, and lists as [1, 2]"
	}
	return "; text needs quotes"
}

// fullKey returns a node's lower-case, dotted key within a table, and its line.
func fullKey(p *unstable.Parser, table string, node *unstable.Node) (key string, line int) {
	parts := []string{table}
	for it := node.Key(); it.Next(); {
		if line == 0 {
			line = p.Shape(it.Node().Raw).Start.Line
		}
		parts = append(parts, strings.ToLower(strings.TrimSpace(string(it.Node().Data))))
	}
	if table == "" {
		parts = parts[1:]
	}
	return strings.Join(parts, "."), line
}

func (d *document) addKeyValue(p *unstable.Parser, table string, node *unstable.Node) {
	key, line := fullKey(p, table, node)
	v := newValue(node.Value())
	d.add(entry{key: key, line: line, value: v})
	for it := node.Value().Children(); v.kind == unstable.Table && d.err == nil && it.Next(); {
		d.addKeyValue(p, key, it.Node())
	}
}

func newValue(node *unstable.Node) value {
	v := value{kind: node.Kind, text: string(node.Data)}
	if v.kind == unstable.InlineTable {
		v.kind = unstable.Table
	}
	for it := node.Children(); v.kind == unstable.Array && it.Next(); {
		v.items = append(v.items, newValue(it.Node()))
	}
	return v
}

func (d *document) add(e entry) {
	const maxKey = 200
	if first := d.find(e.key); first != nil {
		d.failAt(e.line, "%s is given twice, first on line %d", shorten(e.key), first.line)
	}
	if len(d.entries) >= maxEntries || len(e.key) > maxKey {
		d.failAt(e.line, "this is not a case file: it has over %d keys, or one of over %d letters", maxEntries, maxKey)
	}
	d.entries = append(d.entries, e)
}
