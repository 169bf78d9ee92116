package har

import "fmt"

// maxRecords bounds the list of a file's records, which is larger than the file if they are empty.
const maxRecords = 4_000_000

func checkRecords(count int) error {
	if count > maxRecords {
		return fmt.Errorf("the file has over the limit of %d records", maxRecords)
	}
	return nil
}
