// Package emit writes what a run hands to its user: the global SAM and the report.
package emit
