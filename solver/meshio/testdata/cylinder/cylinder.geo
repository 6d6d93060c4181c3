SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};
Mesh.MeshSizeMin = 1.2;
Mesh.MeshSizeMax = 1.2;
Mesh.MinimumCirclePoints = 6;
