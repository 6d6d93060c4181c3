package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/tdie/tdie/solver/march"
)

// swap is what an operator becomes, and the name of that change.
type swap struct {
	to   token.Token
	kind string
}

const (
	arithmetic = "arithmetic"
	negation   = "negation"
	boundary   = "boundary"
	logic      = "logic"
	sign       = "sign"
	constant   = "constant"
	extreme    = "extreme"
	deletion   = "deletion"
)

var swaps = map[token.Token]swap{
	token.ADD: {token.SUB, arithmetic}, token.SUB: {token.ADD, arithmetic},
	token.MUL: {token.QUO, arithmetic}, token.QUO: {token.MUL, arithmetic}, token.REM: {token.QUO, arithmetic},
	token.SHL: {token.SHR, arithmetic}, token.SHR: {token.SHL, arithmetic},
	token.ADD_ASSIGN: {token.SUB_ASSIGN, arithmetic}, token.SUB_ASSIGN: {token.ADD_ASSIGN, arithmetic},
	token.MUL_ASSIGN: {token.QUO_ASSIGN, arithmetic}, token.QUO_ASSIGN: {token.MUL_ASSIGN, arithmetic},
	token.INC: {token.DEC, arithmetic}, token.DEC: {token.INC, arithmetic},
	token.EQL: {token.NEQ, negation}, token.NEQ: {token.EQL, negation},
	token.LSS: {token.GEQ, negation}, token.GEQ: {token.LSS, negation},
	token.GTR: {token.LEQ, negation}, token.LEQ: {token.GTR, negation},
	token.LAND: {token.LOR, logic}, token.LOR: {token.LAND, logic},
}

// boundaries are applied to integers only. Two real numbers are almost never equal, so < and ≤
// would not differ.
var boundaries = map[token.Token]token.Token{token.LSS: token.LEQ, token.LEQ: token.LSS, token.GTR: token.GEQ, token.GEQ: token.GTR}

var extremes = map[string]string{"min": "max", "max": "min"}

// mutants returns every change to a file.
func (s *source) mutants() (all []mutant) {
	add := func(from, to token.Pos, text, operator string) {
		at := s.pkg.Fset.Position(from)
		all = append(all, mutant{source: s, start: at.Offset, end: s.offset(to), line: at.Line, column: at.Column, to: text, operator: operator})
	}
	replace := func(at token.Pos, op token.Token, with swap) {
		if with.kind != "" {
			add(at, at+token.Pos(len(op.String())), with.to.String(), with.kind)
		}
	}
	ast.Inspect(s.tree, func(node ast.Node) bool {
		if s.handlesErrors(node) || cannotRun(node) {
			return false
		}
		switch n := node.(type) {
		case *ast.BinaryExpr:
			replace(n.OpPos, n.Op, swaps[n.Op])
			if to, ok := boundaries[n.Op]; ok && s.is(n.X, types.IsInteger) {
				replace(n.OpPos, n.Op, swap{to: to, kind: boundary})
			}
		case *ast.UnaryExpr:
			if kind := map[token.Token]string{token.SUB: sign, token.NOT: negation}[n.Op]; kind != "" {
				add(n.OpPos, n.OpPos+1, "", kind)
			}
		case *ast.IncDecStmt:
			replace(n.TokPos, n.Tok, swaps[n.Tok])
		case *ast.AssignStmt:
			replace(n.TokPos, n.Tok, swaps[n.Tok])
			if n.Tok != token.DEFINE {
				add(n.Pos(), n.End(), "", deletion)
			}
		case *ast.ExprStmt:
			add(n.Pos(), n.End(), "", deletion)
		case *ast.BasicLit:
			if n.Kind == token.INT || n.Kind == token.FLOAT {
				add(n.Pos(), n.End(), "("+n.Value+" + 1)", constant)
			}
		case *ast.CallExpr:
			if name, ok := n.Fun.(*ast.Ident); ok && extremes[name.Name] != "" {
				add(name.Pos(), name.End(), extremes[name.Name], extreme)
			}
		}
		return true
	})
	return all
}

var hasAVX512 = slices.Contains(march.Kernels(), march.AVX512)

// cannotRun reports whether a node calls or lists AVX-512 kernels on a processor that
// lacks them, where no check could run a change to it.
func cannotRun(node ast.Node) bool {
	var named ast.Expr
	switch n := node.(type) {
	case *ast.ExprStmt:
		return cannotRun(n.X)
	case *ast.CallExpr:
		named = n.Fun
	case *ast.KeyValueExpr:
		named = n.Key
	}
	name, ok := named.(*ast.Ident)
	return ok && !hasAVX512 && strings.HasSuffix(name.Name, "AVX512")
}

func (s *source) is(e ast.Expr, kind types.BasicInfo) bool {
	basic, ok := s.pkg.TypesInfo.TypeOf(e).Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}

// handlesErrors reports whether a node only words a message or refuses bad input: a
// String or Error method, a call into fmt or errors, a comparison of errors, or a
// branch that does nothing but panic or return an error.
func (s *source) handlesErrors(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.FuncDecl:
		return n.Recv != nil && (n.Name.Name == "String" || n.Name.Name == "Error")
	case *ast.CallExpr:
		callee := typeutil.Callee(s.pkg.TypesInfo, n)
		return callee != nil && callee.Pkg() != nil && slices.Contains([]string{"fmt", "errors"}, callee.Pkg().Path())
	case *ast.BinaryExpr:
		return s.isError(n.X)
	case *ast.IfStmt:
		// One with a statement before its condition does work, which stays in.
		return n.Init == nil && n.Else == nil && s.refuses(n.Body.List)
	case *ast.CaseClause:
		return s.refuses(n.Body)
	}
	return false
}

func (s *source) isError(e ast.Expr) bool {
	t := s.pkg.TypesInfo.TypeOf(e)
	return t != nil && types.Implements(t, types.Universe.Lookup("error").Type().Underlying().(*types.Interface))
}

func (s *source) refuses(body []ast.Stmt) bool {
	if len(body) != 1 {
		return false
	}
	switch only := body[0].(type) {
	case *ast.ReturnStmt:
		if len(only.Results) == 0 {
			return false
		}
		last := only.Results[len(only.Results)-1]
		// A call that may fail does work, unless all it does is to make the error.
		if call, ok := last.(*ast.CallExpr); ok {
			return s.isError(last) && (s.handlesErrors(call) || calls(call, "refuse"))
		}
		return s.isError(last)
	case *ast.ExprStmt:
		call, ok := only.X.(*ast.CallExpr)
		return ok && calls(call, "panic")
	}
	return false
}

func calls(call *ast.CallExpr, function string) bool {
	name, ok := call.Fun.(*ast.Ident)
	return ok && name.Name == function
}
