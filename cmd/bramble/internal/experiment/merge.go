package experiment

import (
	"errors"
	"fmt"

	"github.com/bramble-sdp/bramble/plots"
)

// Merge copies the finished runs of the source folders into dir, which may be
// one of them, and writes the table, the figures and the page there. It solves
// nothing and reads none of the plan's files. All folders must hold one batch.
func Merge(sources []string, dir string, format plots.Format) (*Outcome, error) {
	if len(sources) == 0 {
		return nil, errors.New("there is no folder to merge")
	}
	folders := make([]*folder, len(sources))
	for i, source := range sources {
		var err error
		if folders[i], err = openFolder(source); err != nil {
			return nil, err
		}
		if err := folders[i].holds(&folders[0].manifest); err != nil {
			return nil, fmt.Errorf("%w as in %s, so they cannot be merged", err, sources[0])
		}
	}
	merged, err := joinFolder(dir, folders[0].manifest)
	if err != nil {
		return nil, err
	}
	var warnings []string
	for _, source := range folders {
		if source.dir == dir {
			continue
		}
		stored, err := source.list()
		if err != nil {
			return nil, err
		}
		for run := 1; run <= merged.Runs; run++ {
			if err := merged.take(stored, run); errors.Is(err, errDamaged) {
				warnings = append(warnings, fmt.Sprintf("The file %v, and was left out.", err))
			} else if err != nil {
				return nil, err
			}
		}
	}
	return merged.summarise(format, warnings)
}

// take copies a run that f lacks, or a result where f has only a failure.
func (f *folder) take(source listing, run int) error {
	theirs, err := source.read(run)
	if theirs == nil {
		return err
	}
	ours, err := f.read(run)
	if err != nil && !errors.Is(err, errDamaged) {
		return err
	}
	if ours == nil || ours.Error != "" && theirs.Error == "" {
		return f.write(theirs)
	}
	return nil
}
