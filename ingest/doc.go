// Package ingest reads national accounts and checks them. Every reader gives
// an Accounts, so no later stage asks what kind of file they came from.
package ingest
