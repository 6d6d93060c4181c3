#!/bin/sh
# Writes the meshes of this folder. They were made with Gmsh 4.8.4.
set -eu
cd "$(dirname "$0")"
mesh() {
	name=$1 options=$2
	shift 2
	gmsh -v 1 cylinder.geo -string "$options" -o "$name" "$@"
}
quadrangles='Mesh.RecombineAll=1;'
incomplete='Mesh.SecondOrderIncomplete=1;'

mesh quad8.unv "$quadrangles$incomplete" -2 -order 2
mesh quad8-free.bdf "$quadrangles$incomplete Mesh.BdfFieldFormat=0;" -2 -order 2
mesh quad8-small.bdf "$quadrangles$incomplete Mesh.BdfFieldFormat=1;" -2 -order 2
mesh quad9.msh "$quadrangles" -2 -order 2 -format msh40 -save_parametric
mesh quad12.msh "$quadrangles$incomplete" -2 -order 3 -format msh22 -bin
mesh quad16.msh "$quadrangles" -2 -order 3 -bin -save_parametric
mesh triangle6-large.bdf 'Mesh.BdfFieldFormat=2;' -3 -order 2
mesh triangle6.unv '' -3 -order 2
mesh triangle9.msh "$incomplete" -3 -order 3 -format msh22 -bin -save_parametric
mesh partitioned.msh '' -3 -order 2 -part 3 -part_ghosts
mesh partitioned-binary.msh '' -3 -order 2 -part 3 -part_ghosts -bin
