"""Recipes that turn a precedence graph into a problem like those of a paper, with one file for each paper."""

from hrcjax.study.recipes.li import Li
from hrcjax.study.recipes.li_wang import LiWang
from hrcjax.study.recipes.maruf import Maruf
from hrcjax.study.recipes.nourmohammadi import Nourmohammadi
from hrcjax.study.recipes.ranganathan import Ranganathan
from hrcjax.study.recipes.recipe import Recipe

RECIPES: dict[str, type[Recipe]] = {
    "li-wang": LiWang,
    "ranganathan": Ranganathan,
    "li": Li,
    "nourmohammadi": Nourmohammadi,
    "maruf": Maruf,
}
