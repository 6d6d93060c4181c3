package chart

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// rasterSize is the side, in pixels, of the depth buffer that decides what is hidden.
const rasterSize = 720

// Differences of depth, in pixels, that count as none: between two triangles at one
// pixel, and between a triangle's centroid and the pixel that holds it.
const sameDepth, centroidSlack = 1e-6, 1

// depthBuffer knows the nearest triangle at each pixel. The triangles are in
// the viewer's frame: X and Y in pixels, and Z growing towards the viewer.
type depthBuffer struct {
	triangles []r3.Triangle
	nearest   []int // −1 where there is none
	depth     []float64
}

func newDepthBuffer(triangles []r3.Triangle) depthBuffer {
	b := depthBuffer{triangles: triangles, nearest: make([]int, rasterSize*rasterSize), depth: make([]float64, rasterSize*rasterSize)}
	for i := range b.nearest {
		b.nearest[i], b.depth[i] = -1, math.Inf(-1)
	}
	for i, t := range triangles {
		rasterize(t, func(pixel int, z float64) {
			if z > b.depth[pixel] {
				b.nearest[pixel], b.depth[pixel] = i, z
			}
		})
	}
	return b
}

func pixelIndex(x float64) int { return min(max(int(x), 0), rasterSize-1) }

// rasterize visits the pixels whose centres lie in t.
func rasterize(t r3.Triangle, visit func(pixel int, z float64)) {
	a, b := r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0])
	area := a.X*b.Y - a.Y*b.X
	if area == 0 {
		return
	}
	left, right := pixelIndex(min(t[0].X, t[1].X, t[2].X)), pixelIndex(max(t[0].X, t[1].X, t[2].X))
	for row := pixelIndex(min(t[0].Y, t[1].Y, t[2].Y)); row <= pixelIndex(max(t[0].Y, t[1].Y, t[2].Y)); row++ {
		for column := left; column <= right; column++ {
			x, y := float64(column)+0.5-t[0].X, float64(row)+0.5-t[0].Y
			if u, v := (x*b.Y-y*b.X)/area, (y*a.X-x*a.Y)/area; u >= 0 && v >= 0 && u+v <= 1 {
				visit(row*rasterSize+column, t[0].Z+u*a.Z+v*b.Z)
			}
		}
	}
}

// layers returns for each triangle 0 if it is hidden, and otherwise a number
// above that of every triangle it partly covers. Painting by layer is right where
// sorting by depth is not: for a large triangle beside small ones.
func (b depthBuffer) layers() []int {
	visible := make([]bool, len(b.triangles))
	for _, i := range b.nearest {
		if i >= 0 {
			visible[i] = true
		}
	}
	covers := make([][]int, len(b.triangles))
	for i, t := range b.triangles {
		// A sliver may hold no pixel's centre, and still show.
		c := t.Centroid()
		visible[i] = visible[i] || c.Z > b.depth[pixelIndex(c.Y)*rasterSize+pixelIndex(c.X)]-centroidSlack
		if !visible[i] {
			continue
		}
		rasterize(t, func(pixel int, z float64) {
			front := b.nearest[pixel]
			if n := len(covers[front]); z < b.depth[pixel]-sameDepth && (n == 0 || covers[front][n-1] != i) {
				covers[front] = append(covers[front], i)
			}
		})
	}
	layers := make([]int, len(b.triangles))
	var layer func(i int) int
	layer = func(i int) int {
		if layers[i] == 0 {
			layers[i] = 1 // which also ends a cycle of overlaps
			for _, behind := range covers[i] {
				layers[i] = max(layers[i], layer(behind)+1)
			}
		}
		return layers[i]
	}
	for i := range layers {
		if visible[i] {
			layer(i)
		}
	}
	return layers
}
