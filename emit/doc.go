// Package emit writes what a run hands to its user: the global SAM, contributed
// tables and reports. Its example does the whole job as a library.
package emit
