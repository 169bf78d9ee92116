package gdx

import "slices"

// Order returns the labels of several sets in one order that keeps each set's
// own, since a file has a single order for all. Where two sets disagree, the
// earlier one has its way.
func Order(sets ...[]string) []string {
	var all File
	var chains [][]int32
	var order []int32
	for _, set := range sets {
		chain := all.Intern(set...)
		var ok bool
		if order, ok = merge(len(all.Labels), append(chains, chain)); ok {
			chains = append(chains, chain)
		} else {
			order, _ = merge(len(all.Labels), chains)
		}
	}
	return all.Members(&Symbol{Keys: order})
}

// merge sorts labels so that each follows those before it in any chain, or reports a cycle.
func merge(labels int, chains [][]int32) ([]int32, bool) {
	before := make([][]int32, labels)
	for _, chain := range chains {
		for k := 1; k < len(chain); k++ {
			before[chain[k]] = append(before[chain[k]], chain[k-1])
		}
	}
	var order []int32
	entered, placed := make([]bool, labels), make([]bool, labels)
	var cyclic func(label int32) bool
	cyclic = func(label int32) bool {
		if entered[label] {
			return !placed[label]
		}
		if entered[label] = true; slices.ContainsFunc(before[label], cyclic) {
			return true
		}
		placed[label], order = true, append(order, label)
		return false
	}
	for label := range int32(labels) {
		if cyclic(label) {
			return nil, false
		}
	}
	return order, true
}
