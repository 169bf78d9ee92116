// Package households keeps a national SAM's households, government and transfers
// in a grafted base, in the layout of the MyGTAP model.
//
// The standard base's flows do not change. The SAM says only how each is divided:
// who owns each factor, who buys each good, and who pays whom.
package households
