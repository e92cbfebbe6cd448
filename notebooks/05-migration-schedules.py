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
# # 5. Migration schedules
#
# **At what ages do people move, and why does the answer look so alike from place to place?**
#
# So far we have taken rates as they came: 86 numbers for each flow, with all their accidents. That
# will do for Sweden, which registers every move. It is no help in comparing a hundred flows, or in
# projecting a country that has counted its migrants only roughly. Demographers had long met such
# needs in mortality and fertility with **model schedules**: curves that carry a whole age pattern in
# a few numbers. Rogers and Castro did the same for migration. We build their curve piece by piece,
# and learn to read a life story from it.
#
# **Paper:** Rogers & Castro (1981), sections 1 and 2.
#
# **Before you start:** rates, schedules and gross rates, from [lesson 1](01-swedish-data.ipynb).
#
# **Time:** 60 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures.migration import plot_anatomy, plot_profiles, plot_regions
from mstate.papers import compare, rogers_castro

setup()

# %% [markdown]
# ## What are we counting?
#
# A death is a death, however you count it. Migration is less tidy, for it needs a boundary and a
# clock. A woman leaves Stockholm for Uppsala in March and comes back in October. A population
# register records two **moves**, and she is one **mover**. But a census that asks where she lived a
# year ago finds no **migrant**, since she ends where she began. Her neighbour, who changes flats
# within the city, is none of the three.
#
# Two warnings follow. The smaller the regions, the more changes of address cross a boundary: the
# paper's American women would make 14.3 changes of address in a lifetime, of which 5.0 cross a county
# line and 2.5 a state line. And the longer the interval, the more returns and deaths it hides, so
# five years' migrants are fewer than five times one year's. Before you compare two *levels* of
# migration, make sure that they count the same thing.
#
# ## Level and profile
#
# Here are the two flows of lesson 1, with 84 and over as the open group, as this paper has it. We
# write the rate at age $x$ as $m(x)$. The paper writes $M(x)$, which we keep for the matrix. The sum
# of the rates over all ages is the **gross migraproduction rate**, or GMR, named after the gross
# reproduction rate.

# %%
rates = pd.DataFrame({o: rogers_castro.observed_rates(o) for o in ("Stockholm", "Rest of Sweden")})
gmr = rates.sum()
gmr.round(3)

# %%
compare("rogers-castro", "Section 3.2", {"gmr, Stockholm females": gmr["Stockholm"]})

# %% [markdown]
# A woman who faced Stockholm's rates at every age, and never died, would leave the region 1.43 times.
# To leave more than once she must be put back each time, so this is a measure of pressure and not
# anyone's biography. In the rest of Sweden the figure is 0.29. Divide each schedule by its GMR, and
# the level is gone. What remains is the **profile**.

# %% alt="Two panels of migration rates by age. As observed, Stockholm's are several times the rest of Sweden's. Scaled to the same area, both fall through childhood, peak in the early twenties and decline, and Stockholm's rises again near 60."
axes = plot_profiles(rates)

# %% [markdown]
# The levels differ fivefold, yet the profiles tell one story. Babies move often, because their
# parents are young. Children move less with every year, and least at 13 or 14. Then school ends, and
# work, study and marriage arrive together: within a few years the rate has more than tripled. A long
# settling down follows. Out of Stockholm there is one more chapter, a small rise around 60.
#
# The paper's Figures 2.1 to 2.3 find this outline among black and white Americans, in four countries
# and for large areas and small. Their data were never printed, so our two flows stand in for them.
#
# ## A curve in four pieces
#
# Give each chapter its own term, and add them up. This is the paper's equation (1):
#
# $$
# \begin{aligned}
# m(x) = {} & a_1 \exp(-\alpha_1 x) && \text{childhood} \\
# & + a_2 \exp\left[-\alpha_2 (x-\mu_2) - e^{-\lambda_2 (x-\mu_2)}\right] && \text{labour force} \\
# & + a_3 \exp\left[-\alpha_3 (x-\mu_3) - e^{-\lambda_3 (x-\mu_3)}\right] && \text{retirement} \\
# & + c && \text{constant}
# \end{aligned}
# $$
#
# The first term starts at $a_1$ and loses a share of about $\alpha_1$ each year. The last is the
# moving that goes on at any age. The two in the middle look fierce, but each is only a decay like the
# first, multiplied by a *gate*, $\exp(-e^{-\lambda(x-\mu)})$. Well before age $\mu$ the gate is shut,
# at 0. Well after, it is open, at 1. Let us watch it open, with the values for Stockholm's women.


# %%
def gate(x, mu, lambda_):
    return np.exp(-np.exp(-lambda_ * (x - mu)))


gate(np.array([13, 16, 19.32, 23, 30]), mu=19.32, lambda_=0.369).round(2)

# %% [markdown]
# It is shut at 13, barely ajar at 16, 37% open at $\mu_2 = 19.32$ and 98% open at 30. So the
# *position* $\mu_2$ says when adult life begins, the *ascent* $\lambda_2$ how abruptly, and the
# *descent* $\alpha_2$ how fast people settle afterwards. A gate times a decay is a lopsided hump,
# the **double exponential**, which Coale and McNeil had devised for the age at first marriage.
#
# The paper's Table 2.1 has the parameters for men and women leaving each of eight Swedish regions. We
# take its numbers on trust today, and find them for ourselves in the next lesson. A rate for "age 20"
# belongs to people between 20 and 21, so we read the curve at the middle of each year, up to 95.


# %%
def hump(x, a, alpha, mu, lambda_):
    return a * np.exp(-alpha * (x - mu)) * gate(x, mu, lambda_)


x = np.arange(95) + 0.5

# %%
childhood = 0.041 * np.exp(-0.091 * x)
labour = hump(x, a=0.067, alpha=0.094, mu=19.32, lambda_=0.369)
retirement = hump(x, a=0.003 * 0.067, alpha=0.369, mu=85.01, lambda_=0.072)
m = childhood + labour + retirement + 0.041 / 13.06
m[[0, 14, 22, 61]].round(4)

# %% [markdown]
# Each year about 42 in 1,000 infants leave, 14 in 1,000 girls of 14, 45 in 1,000 women of 22, and 10
# in 1,000 women of 61. Two of our inputs look odd. The table rounds $a_3$ to .000 and $c$ to .003, so
# we rebuilt them from two ratios that it also prints: $a_3/a_2 = 0.003$ and $a_1/c = 13.06$. The
# library holds the same curve, ready made.

# %%
regions = rogers_castro.swedish_regions()
stockholm = regions["Stockholm females"]
assert np.allclose(stockholm(x), m)

# %% alt="On the left, the Stockholm curve as the sum of a falling childhood term, a tall labour force hump, a low retirement hump and a constant. On the right, the curve through the observed rates, with the low point, high peak and retirement peak marked, and arrows for X, B and A."
axes = plot_anatomy(stockholm, rates["Stockholm"])

# %% [markdown]
# These panels redraw the paper's Figures 2.4 and 2.6. Eleven numbers follow 85 rates closely. Four of
# them, the three $a$'s and $c$, carry the level: double them and you double the GMR. Most flows have
# no retirement peak, and need only seven parameters.
#
# Notice that the retirement hump stands near 62, although $\mu_3$ is 85. Its gate opens so slowly,
# and its decay is so steep, that the product is largest while the gate is still almost shut. A
# parameter is not a landmark, and that is why the paper also measures the curve itself.
#
# ## Measuring a curve
#
# The first measures are areas. Treat the profile as a distribution over age, and it has a mean and
# shares like any other.

# %%
profile = m / m.sum()
mean_age = x @ profile
round(mean_age, 1), (100 * np.add.reduceat(profile, [0, 15, 65])).round(1)

# %% [markdown]
# The mean age is 29.8 years. Childhood (0–14) holds 26.0% of the GMR, the working ages 64.8%, and
# ages from 65 up 9.2%. Next come the turning points: the **low point** $x_l$, the **high peak**
# $x_h$ and the **retirement peak** $x_r$. We look along a fine grid for the ages where the slope
# changes sign.

# %%
fine = np.arange(0, 95, 0.01)
turns = fine[1:-1][np.diff(np.sign(np.diff(stockholm(fine)))) != 0]
low, high, _, retire = turns
turns.round(1)

# %% [markdown]
# The low point is at 14.8, the high peak at 22.7 and the retirement peak at 61.4; the dip at 52 has
# no name. The climb from low point to high peak takes $X = x_h - x_l$ years, the **labour force
# shift**, and gains a height $B$, the **jump**.
#
# The last distance is the cleverest. Small children do not move alone, so a child's rate should echo
# that of her parents. Take each age of childhood, find the age on the far side of the peak that has
# the same rate, and average the gaps. This is the **parental shift**, $A$.

# %%
children = np.arange(1, low)
adults = np.arange(50, high, -0.01)  # backwards, because np.interp needs rising rates
parents = np.interp(stockholm(children), stockholm(adults), adults)
round((parents - children).mean(), 1)

# %% [markdown]
# A child moves like a woman 25.2 years older. That is about a generation (the mean age of
# Stockholm's schedule of births was 27.6), and we found it without looking at a single birth.
# `measures()` does all of this at once.

# %%
measures = stockholm.measures()
by_hand = [mean_age, high, (parents - children).mean()]
assert np.allclose([measures.mean_age, measures.high_peak, measures.parental_shift], by_hand, 1e-3)
measures

# %% [markdown]
# The climb takes 7.9 years, and adds 31 moves per 1,000 women a year. The curve's GMR, 1.47, is
# above the observed 1.43 mainly because it runs ten years further. The last three rows are short
# cuts that [lesson 8](08-schedule-sensitivity.ipynb) derives. The rows with Greek symbols are
# ratios of parameters. They have no units and ignore the level, so they let us compare any two
# flows.
#
# | Ratio | Name | What it asks | Stockholm's women |
# |---|---|---|---|
# | $\delta_{12} = a_1/a_2$ | child dependency | Do families move, or single adults? | 0.61: many families |
# | $\sigma_2 = \lambda_2/\alpha_2$ | labour asymmetry | How much steeper is the rise than the fall? | 3.9 times |
# | $\beta_{12} = \alpha_1/\alpha_2$ | parental-shift regularity | Do children settle at their parents' pace? | 0.97: yes |
# | $\delta_{1c} = a_1/c$ | | How far does childhood stand above the floor? | 13 times |
#
# The ratios $\delta_{32} = a_3/a_2$ and $\sigma_3 = \lambda_3/\alpha_3$ do the same for retirement.
#
# ## Sixteen Swedish schedules
#
# Here are all of Table 2.1's curves. The women's are those of the paper's Figure 2.5, and the
# contrast with the men's stands in for Figure 2.2. We have the observed rates behind only one of
# them, the one drawn above.

# %% alt="Eight panels, one for each Swedish region, with model migration curves for women and men. In each the women's peak is earlier and higher, most of all in the north. Only Stockholm has a retirement peak."
axes = plot_regions(regions)

# %%
found = pd.DataFrame({name: curve.measures().to_frame().value for name, curve in regions.items()})
found.filter(like="females").loc[["high_peak", "delta12", "parental_shift"]].T.round(2)

# %% [markdown]
# In the picture, women peak about two years before men in every region, much as brides were younger
# than grooms. The table shows that geography matters too. Women who leave Upper North Sweden go at
# about 20 and take few children with them ($\delta_{12} = 0.20$). Those who leave Stockholm go
# nearly three years later, and often as families. The parental shift hardly varies, from 25 to 28
# years.
#
# Table 2.1 prints these measures too, so we can check all sixteen columns. It gives the jump for a
# curve scaled to the *observed* GMR, and we do likewise.

# %%
observed_gmr = rogers_castro.table("Table 2.1").loc["gmr"]
found.loc["jump"] *= observed_gmr / found.loc["gmr"]
compare("rogers-castro", "Table 2.1", found.drop(["gmr", "delta1c", "delta32"]))

# %% [markdown]
# We left out the three rows that we used as inputs. Most of the rest agree as well as parameters
# with three decimals allow. Of the cells that differ, two are misprints, which the neighbouring
# numbers expose. The others are the mean age and the share over 65, which come out slightly higher
# than the paper's almost everywhere. We have not found why, and the table says so. A third misprint
# had to be mended first: for Stockholm's men, $a_1$ is printed as .033, and their $\delta_{12}$
# requires about .043.
#
# ## Putting a schedule to work
#
# Suppose you know only that 1,000 women left Stockholm. How old were they? A schedule holds *rates*,
# so the migrants of each age are in proportion to the rate times the people at risk.

# %%
counts = rogers_castro.observed_counts("Stockholm")
split = ms.split_total(1000, stockholm, population=counts.population)
both = pd.DataFrame({"model": split, "observed": 1000 * counts.migrants / counts.migrants.sum()})
ages = pd.cut(both.index, [-1, 14, 29, 64, 84], labels=["0-14", "15-29", "30-64", "65+"])
both.groupby(ages, observed=True).sum().round()

# %% [markdown]
# The curve gets each broad group right to within ten women in the thousand. That is no great feat
# here, since it was fitted to these very rates. Lessons 9 and 10 take on the real task, of finding a
# curve for a place whose rates are unknown.
#
# ## Summary
#
# - The level of migration depends on the boundary and the interval. The profile is far steadier.
# - The GMR measures the level, and dividing by it leaves the profile.
# - The model schedule adds childhood, a labour force hump, perhaps a retirement hump, and a constant.
# - Landmarks ($x_l$, $x_h$, $x_r$), distances ($X$, $A$, $B$) and ratios describe a curve in terms
#   that can be compared between places.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Predict.** `stockholm.replace(c=...)` makes a curve with another constant. Double $c$. Which
# of the high peak's age and the mean age will move? Give the change in each, in years, as a list in
# that order.

# %%
answer = None
check("migration_schedules.higher_floor", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# raised = stockholm.replace(c=2 * stockholm.c).measures()
# answer = [raised.high_peak - measures.high_peak, raised.mean_age - measures.mean_age]
# ```
#
# A constant has no slope, so it moves no turning point. But its own mean age is 47.5, and giving it
# more weight adds 2.98 years to the curve's. The mean age is a poor guide to when the young leave.
#
# </details>

# %% [markdown]
# **2. Interpret.** A GMR of 1.43 does not mean that everyone leaves. Ignoring death, what is the
# probability that a girl born in Stockholm has *never* left by her 84th birthday? Treat the observed
# rates as lesson 1 treated death rates.

# %%
answer = None
check("migration_schedules.never_leaving", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# leaving = rates["Stockholm"].loc[:83]
# answer = ((1 - leaving / 2) / (1 + leaving / 2)).prod()
# ```
#
# It is 0.241, very nearly $e^{-\text{GMR}}$. The real share is probably higher, because our rates
# mix natives with newcomers, who tend to be the readier to leave.
#
# </details>

# %% [markdown]
# **3. Rates are not people.** The schedule's mean age is 29.8. Will the women who actually leave be
# older or younger on average? Compute the mean age of the 1,000 in `split`, counting each at the
# middle of her year of age.

# %%
answer = None
check("migration_schedules.age_of_migrants", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = (split * (split.index + 0.5)).sum() / 1000
# ```
#
# They are younger, at 26.8. The schedule's mean gives every age to 95 the same number of women. The
# real Stockholm had a bulge in the twenties and few women over 80.
#
# </details>

# %% [markdown]
# ---
# Previous: [4. Comparing projections](04-comparing-projections.ipynb) · [Course map](00-start.ipynb) · Next: [6. Fitting schedules](06-fitting-schedules.ipynb)
