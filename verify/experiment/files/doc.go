// Package files follows a user's whole path: from a case file and a mesh file, through
// the code of tdie solve, to the numbers in its output folder. It reads that folder by
// the documented formats, and shares no code with what wrote it.
package files
