# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: alt,tags,-all
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 3. The preferred approach
#
# **Who will be in the open age group next year, and where will they have come from?**
#
# Ask anyone who has never studied demography. Next year's women of 85 and over are this year's
# 84-year-olds who survive, *and* this year's women of 85 and over who survive. The conventional
# method forgets the second lot and inflates the first. Just and Liaw's remedy is to take the plain
# answer seriously. On the way we meet the two standard ways of turning rates into probabilities, and
# the matrix that holds a whole projection.
#
# **Paper:** Just & Liaw (1983), section 3.
#
# **Before you start:** survivorship $S$ and the stationary population, from
# [lesson 2](02-open-age-problem.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
from scipy.linalg import expm

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.just_liaw import plot_growth_matrix, plot_methods
from mstate.papers import compare

setup()
sweden = ms.Model.from_counts(ms.datasets.load("sweden_1974_females"))

# %% [markdown]
# ## Two sources, two matrices
#
# Call the open age $w$, here 85, and the width of the other groups $h$, here 1. The plain answer is
#
# $$ K(w{+},\,t+h) = S(w-h)\,K(w-h,\,t) + S(w{+})\,K(w{+},\,t). $$
#
# We need both matrices. The first should carry the 84-year-olds into the one year of age that they
# can reach, which is 85. So it should be $L(w)\,L(w-h)^{-1}$, where $L(w)$ covers *only the first $h$
# years* of the open group. The whole mistake of lesson 2 was to confuse that $L(w)$ with $L(w{+})$,
# which covers all the rest of life.
#
# The second matrix follows from the stationary population, where the open group must stay the same
# size. Of its $L(w{+})$ members, $L(w)$ are newcomers. The others must be last year's survivors:
#
# $$ S(w{+}) = \left[\,L(w{+}) - L(w)\,\right] L(w{+})^{-1}. $$
#
# These are the paper's equations (18) and (19). Try them on the nation as one state. We count
# person-years for each woman who reaches 85, since the number who do so cancels out.

# %%
d = sweden.merge_states().death_rates.loc[85].squeeze()
first_year, all_years = 1 / (1 + d / 2), 1 / d
np.round([d, first_year, all_years, (all_years - first_year) / all_years], 4)

# %% [markdown]
# The death rate is 0.1908. A woman who reaches 85 lives 0.9129 of a year before her 86th birthday,
# and 5.2401 years in all. So 82.58% of the open group survives each year. Now compare the ordinary
# probability of surviving one year at that rate.

# %%
round((1 - d / 2) / (1 + d / 2), 4)

# %% [markdown]
# It is the same number, and on reflection it has to be. We have given everyone in the open group the
# same rates, so a woman's chances do not depend on how long she has been in it. The share of the
# *group* that survives a year is any one member's probability of surviving a year.
#
# ## The linear method
#
# The argument holds for matrices too. Write $U(x)$ for the years lived in each state during one age
# group, for each person who enters it, so that $L(x) = U(x)\,l(x)$. Lesson 0's bookkeeping, that
# losses are rates times person-years, then reads $I - P = M\,U$. All that a "method" has to supply is
# $U$. The **linear** method draws survivors as a straight line across each group, and gets
#
# $$ U = \tfrac{h}{2}\,(I + P) = h\left(I + \tfrac{h}{2}M\right)^{-1}. $$
#
# With $L(w{+}) = M(w)^{-1}\,l(w)$, the survivors $l(w)$ cancel from the formula for the open group:
#
# $$ S(w{+}) = I - U(w)\,M(w) = P(w). $$
#
# The last step is the bookkeeping again, since $UM$ and $MU$ are equal here. That is equation (26),
# and equation (22) for $S(w-h)$ is lesson 2's half-and-half formula.

# %%
inv, identity = np.linalg.inv, np.eye(2)
M_84, M_85 = sweden.M(84).to_numpy(), sweden.M(85).to_numpy()
entering = inv(identity + M_85 / 2) @ (identity - M_84 / 2)
staying = identity - inv(identity + M_85 / 2) @ M_85

# %% [markdown]
# This is the library's default treatment, so `S` needs no option. We check it against our two
# matrices, and then against the paper's.

# %%
linear = sweden.life_table(method="linear")
assert np.allclose(linear.S(84), entering) and np.allclose(linear.S(85), staying)
compare("just-liaw", "Equation 29", linear.S(84))

# %%
compare("just-liaw", "Equation 30", linear.S(85))

# %% [markdown]
# Of Stockholm's 84-year-olds, 86.25% enter the open group there. Of those already in it, 83.39% are
# still there a year later, and 0.14% are alive in the rest of Sweden. We met both matrices in the
# disaggregation approach, which needed ten copies of the second and a guess at the ages of the very
# old. Here one copy does the job, for ever, with nothing guessed. What does it say about 1975?

# %%
K = sweden.population
newcomers, survivors = entering @ K.loc[84], staying @ K.loc[85]
np.round([newcomers.sum(), survivors.sum(), newcomers.sum() + survivors.sum()])

# %% [markdown]
# Some 10,580 newcomers join 40,880 survivors, to make 51,460 women where there were 49,503. The
# group grows by about 4%, which is brisk and believable. The conventional method gave 60,750.
#
# ## The exponential method
#
# A straight line is convenient, but it implies something odd. If the same number die in each month
# while the survivors dwindle, the risk must be rising through the year. The **exponential** method
# assumes instead that the rates stay constant within each age group. The survivors then obey the
# differential equation $\mathrm{d}l/\mathrm{d}x = -M\,l$, whose solution gives equations (33) and (34):
#
# $$ P = e^{-hM}, \qquad U = M^{-1}\,(I - P). $$
#
# Here $e$ is the number 2.718…, as it always is when it carries a power. The exponential of a
# matrix is not the exponential of each cell. It is what you get by cutting the year into very many
# short spells, and losing $M$ times the length of a spell in each.

# %%
spells = 1_000_000
many_steps = np.linalg.matrix_power(identity - M_85 / spells, spells)
assert np.allclose(many_steps, expm(-M_85))
expm(-M_85).round(6)

# %% [markdown]
# A million spells and SciPy's `expm` agree: 83.43% of Stockholm's oldest women are there a year on.
# Because the matrix is multiplied by itself, it counts those who leave and come back, and those who
# move and then die at their new region's rate.
#
# In 1983 there was no `expm` to call, and the paper's equation (38) gives a recipe, a ratio of two
# polynomials of degree six in $hM$. Numerical analysts know it as a *Padé approximant*. Cut it off
# after its first two terms and you have the linear method's $P$, which is thus the simplest member of
# the same family.

# %%
weights = [1, 1 / 2, 5 / 44, 1 / 66, 1 / 792, 1 / 15840, 1 / 665280]
terms = [weight * np.linalg.matrix_power(M_85, k) for k, weight in enumerate(weights)]
pade = inv(sum(terms)) @ sum((-1) ** k * term for k, term in enumerate(terms))
assert np.abs(pade - expm(-M_85)).max() < 1e-14

# %% [markdown]
# The recipe is right to fourteen decimals. The survivorship proportions come from $U$ and $P$ just
# as before. Since $L(x+h) = U(x+h)\,P(x)\,l(x)$, equations (36) and (37) are
#
# $$ S(x) = U(x+h)\,P(x)\,U(x)^{-1}, \qquad S(w{+}) = P(w). $$

# %%
U_84, U_85 = (inv(M) @ (identity - expm(-M)) for M in (M_84, M_85))
exponential = sweden.life_table(method="exponential")
assert np.allclose(exponential.S(84), U_85 @ expm(-M_84) @ inv(U_84))
compare("just-liaw", "Equation 39", exponential.S(84))

# %%
compare("just-liaw", "Equation 40", exponential.S(85))

# %% [markdown]
# The exponential method has 86.15% entering and 83.43% staying, where the linear one had 86.25% and
# 83.39%. With single years of age, even at these high death rates, the choice hardly matters. Both
# share one small bias that no method can cure. They apply the whole open group's death rate to age 85
# itself, which is too harsh on the newcomers.
#
# ## When the choice does matter
#
# What counts is the product of rate and width, $hd$. The picture shows both formulas for one state.

# %% alt="The probability of surviving an age group against rate times width. The linear and exponential curves coincide up to about 0.5, then part: the linear one crosses zero at 2, while the exponential one stays positive."
ax = plot_methods()

# %% [markdown]
# Our oldest Swedes are at $hd = 0.19$, where the curves cannot be told apart. But five-year groups at
# age 95 reach 1.5 or more, and quick changes of state, such as finding a job, go far beyond. Past
# $hd = 2$ the straight line runs through the floor, and gives a negative number of survivors. The
# library will not hand you those.

# %%
frail = ms.Model.from_rates(sweden.death_rates["Stockholm"].loc[[75, 80, 85]] * 6)
try:
    frail.life_table(method="linear")
except ms.InputError as error:
    print(error)

# %% [markdown]
# We made five-year groups with six times Stockholm's death rates, and the error names the age, the
# rate and the way out. Use the linear method to match published work, and the exponential one
# whenever rates are high or groups are wide.
#
# ## The growth matrix
#
# Stack the vectors $K(x, t)$ of all ages into one long vector. A whole step of the projection is then
# a single product, $K(t+h) = G\,K(t)$, with the **growth matrix** of equation (28):
#
# $$
# G = \begin{bmatrix}
# B(0) & B(h) & \cdots & B(w-h) & B(w) \\
# S(0) & 0 & \cdots & 0 & 0 \\
# 0 & S(h) & \cdots & 0 & 0 \\
# \vdots & & \ddots & & \vdots \\
# 0 & 0 & \cdots & S(w-h) & S(w{+})
# \end{bmatrix}
# $$
#
# Each entry is itself a matrix of states. The blocks $B(x)$ in the first row make babies, as the next
# lesson shows. Here is $G$ for Sweden in five-year groups, so that we can see its cells.

# %% alt="The growth matrix as a grid of cells, nearly all empty. A short band in the top rows holds the births, a staircase below the diagonal holds survivorship, and one block in the bottom right corner keeps people in the open group."
G = sweden.merge_ages(width=5).growth_matrix()
ax = plot_growth_matrix(G)

# %% [markdown]
# The staircase ages everyone by one group, and its paler cells are the movers. The whole of the
# paper's proposal is the block in the bottom right corner, where the convention has zeros. Nearly
# everything else is zero too, which is why `project` works block by block and never builds $G$. The
# two routes lead to the same place.

# %%
coarse = sweden.merge_ages(width=5)
in_1979 = coarse.project(years=5, start=1974).population(1979)
assert np.allclose(G @ coarse.population.stack().to_numpy(), in_1979.stack())

# %% [markdown]
# ## Summary
#
# - The open group is fed from two sources, so it needs two matrices: $S(w-h)$ and $S(w{+}) = P(w)$.
# - A method is an assumption about $U$. The linear one takes straight survivors, and the exponential
#   one constant rates. $P = I - MU$ and $S = U P U^{-1}$, with the ages as above, hold for both.
# - The two agree while rate times width is small. Above 2, the linear one fails.
# - The growth matrix holds a whole step. The preferred approach adds one block to it.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. No newcomers.** Suppose that nobody entered the open group after 1974. Using the linear matrix
# `staying`, how many of its 49,503 women would be alive ten years later, in both regions together?

# %%
answer = None
check("preferred_approach.ten_years_on", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = (np.linalg.matrix_power(staying, 10) @ K.loc[85]).sum()
# ```
#
# About 7,300, or one in seven. That is too many, as they would all be 95 or older and still dying at
# the average rate of 1974's open group. One rate for the group is fair only while newcomers keep its
# mix of ages steady.
#
# </details>

# %% [markdown]
# **2. Wide groups.** A five-year age group has a death rate of 0.3. By how much does the exponential
# probability of surviving it exceed the linear one?

# %%
answer = None
check("preferred_approach.wide_groups", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = np.exp(-1.5) - (1 - 0.75) / (1 + 0.75)
# ```
#
# The probabilities are 0.223 and 0.143, so the gap is 0.080. The exponential method leaves over half
# as many survivors again.
#
# </details>

# %% [markdown]
# **3. Explain.** Does the choice between the conventional and the preferred treatment change life
# expectancy at birth? Answer `"yes"` or `"no"`, and know why.

# %%
answer = None
check("preferred_approach.life_expectancy", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = "no"
# ```
#
# Life expectancy adds up the $L(x)$, and $S$ is derived from them afterwards. Both treatments are
# built to keep the life table's own population stationary. They part only when they are applied to a
# population of another shape.
#
# </details>

# %% [markdown]
# ---
# Previous: [2. The open age problem](02-open-age-problem.ipynb) · [Course map](00-start.ipynb) · Next: [4. Comparing projections](04-comparing-projections.ipynb)
