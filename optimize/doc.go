// Package optimize balances one region under a quadratic loss, at fixed tax rates,
// or one SAM by itself.
package optimize
