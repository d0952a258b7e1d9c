"""The kernels' part of each rule. `hrckernels.interfaces` lists what a rule can do."""
