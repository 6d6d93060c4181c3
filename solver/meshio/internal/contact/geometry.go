package contact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// distance is quicker than r3.Norm, which guards against overflow, and rounds differently.
func distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }

// lerp returns a + t (b − a).
func lerp(a, b r3.Vec, t float64) r3.Vec { return r3.Add(a, r3.Scale(t, r3.Sub(b, a))) }

func longestSide(c []r3.Vec) float64 {
	return max(distance(c[0], c[1]), distance(c[1], c[2]), distance(c[2], c[0]))
}

// centroid returns the mean of a polygon's corners.
func centroid(polygon []r3.Vec) (sum r3.Vec) {
	for _, r := range polygon {
		sum = r3.Add(sum, r)
	}
	return r3.Scale(1/float64(len(polygon)), sum)
}

// width returns twice a convex polygon's area over its perimeter: the width of a
// narrow strip, and the radius of the circle in a triangle.
func width(polygon []r3.Vec) float64 {
	var area r3.Vec
	var perimeter float64
	for i, r := range polygon {
		next := polygon[(i+1)%len(polygon)]
		area, perimeter = r3.Add(area, r3.Cross(r3.Sub(r, polygon[0]), r3.Sub(next, polygon[0]))), perimeter+distance(r, next)
	}
	return r3.Norm(area) / perimeter
}

// clip appends the part of a convex polygon that lies on the inward side of a plane.
func clip(kept, polygon []r3.Vec, origin, inward r3.Vec) []r3.Vec {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		da, db := r3.Dot(inward, r3.Sub(a, origin)), r3.Dot(inward, r3.Sub(b, origin))
		if da >= 0 {
			kept = append(kept, a)
		}
		if da*db < 0 {
			kept = append(kept, lerp(a, b, da/(da-db)))
		}
	}
	return kept
}

// rayDistance returns where a ray meets a triangle, in lengths of its direction, or −1.
func rayDistance(c []r3.Vec, origin, direction r3.Vec) float64 {
	a, b, d := r3.Sub(c[0], origin), r3.Sub(c[1], origin), r3.Sub(c[2], origin)
	u, v, w := r3.Dot(direction, r3.Cross(a, b)), r3.Dot(direction, r3.Cross(b, d)), r3.Dot(direction, r3.Cross(d, a))
	if min(u, v, w) <= 0 && max(u, v, w) >= 0 {
		return -1
	}
	return r3.Dot(a, r3.Cross(b, d)) / (u + v + w)
}

// lower and upper return the least and the greatest of each coordinate.
func lower(a, b r3.Vec) r3.Vec { return r3.Vec{X: min(a.X, b.X), Y: min(a.Y, b.Y), Z: min(a.Z, b.Z)} }

func upper(a, b r3.Vec) r3.Vec { return r3.Vec{X: max(a.X, b.X), Y: max(a.Y, b.Y), Z: max(a.Z, b.Z)} }

// boxOf returns the box round some points, with a margin. Unlike [r3.Box.Union], it allows flat boxes.
func boxOf(margin float64, points ...r3.Vec) r3.Box {
	box := r3.Box{Min: points[0], Max: points[0]}
	for _, r := range points[1:] {
		box = r3.Box{Min: lower(box.Min, r), Max: upper(box.Max, r)}
	}
	m := r3.Vec{X: margin, Y: margin, Z: margin}
	return r3.Box{Min: r3.Sub(box.Min, m), Max: r3.Add(box.Max, m)}
}

// overlap reports whether two boxes meet.
func overlap(a, b r3.Box) bool {
	return a.Min.X <= b.Max.X && b.Min.X <= a.Max.X && a.Min.Y <= b.Max.Y && b.Min.Y <= a.Max.Y && a.Min.Z <= b.Max.Z && b.Min.Z <= a.Max.Z
}

// meetsRay reports whether a ray meets a box, by the slab test.
func meetsRay(box r3.Box, origin, direction r3.Vec) bool {
	over := func(r r3.Vec) r3.Vec {
		return r3.Vec{X: (r.X - origin.X) / direction.X, Y: (r.Y - origin.Y) / direction.Y, Z: (r.Z - origin.Z) / direction.Z}
	}
	a, b := over(box.Min), over(box.Max)
	enter, leave := lower(a, b), upper(a, b)
	return max(0, enter.X, enter.Y, enter.Z) <= min(leave.X, leave.Y, leave.Z)
}
