// Package optimize balances one region under a quadratic loss, at fixed tax rates.
package optimize
