"""Define the base class of the recipes, and the types of their parameters."""

from abc import abstractmethod
from typing import Annotated, ClassVar

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from hrcjax.model.problem import MAX_RESOURCES, Problem
from hrcjax.study.recipes.graphs import Graph

Share = Annotated[float, Field(ge=0, le=1)]
Amount = Annotated[float, Field(ge=0, le=1e9)]
RobotTypes = Annotated[int, Field(ge=1, lt=MAX_RESOURCES)]


class Recipe(BaseModel):
    """A recipe's fields are its parameters. `credit` says which values come from the paper, and which are ours."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)
    credit: ClassVar[str]

    @abstractmethod
    def build(self, graph: Graph, stations: int, rng: np.random.Generator) -> Problem:
        """A problem that has at least one valid line."""


def robot_names(count: int) -> list[str]:
    return [f"robot{k}" for k in range(1, count + 1)]
