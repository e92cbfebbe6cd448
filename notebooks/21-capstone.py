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
# # 21. Capstone: which uncertainty matters most?
#
# **How many unmarried women of 60 and over will Stockholm have in 2024, and what would we most need
# to know to say it better?**
#
# Imagine planning the city's care of the old in 1974. Women with no husband at home are those most
# likely to need it, and homes take decades to plan and pay for. You can commission one more study: of
# fertility, mortality, widowhood, marriage, divorce or migration. Which should it be? Write down your
# choice now.
#
# None of the four papers asks this, but between them they have every tool. We shall go the whole way,
# from counts to curves, from curves to a model, and from the model to its uncertainty.
#
# **Paper:** all four. There is no published answer to compare with.
#
# **Before you start:** fitting from [lesson 6](06-fitting-schedules.ipynb), the eight states of
# lessons [13](13-swedish-inputs.ipynb) to [16](16-variable-projection.ipynb), and the random paths
# of lessons [19](19-random-fertility.ipynb) and [20](20-autoregressive-migration.ipynb).
#
# **Time:** 90 minutes.

# %%
import numpy as np
import pandas as pd

import mstate as ms
from mstate.course import check, setup
from mstate.course.figures import capstone as figures
from mstate.papers import rogers_planck

setup()
observed = ms.Model.from_counts(ms.datasets.load("sweden_1974_females"))

# %% [markdown]
# ## From counts to curves
#
# The counts give each region's deaths, births and departures by age. We know the women at risk, so
# we fit all six schedules by the Poisson likelihood. The open group is left out, since it has no
# one age.


# %%
def fit(curve, rates, **options):
    women = observed.population.loc[rates.index]
    options["objective"] = "poisson"
    return {r: curve.fit(rates[r], exposure=women[r], **options) for r in women}


# %% alt="Observed rates and fitted curves of mortality, fertility and out-migration by age in both regions. The curves follow the points. Migration out of Stockholm is several times the rate towards it, and has a small peak at retirement."
mortality = fit(ms.HeligmanPollard, observed.death_rates.loc[:84])
fertility = fit(ms.DoubleExponential, observed.birth_rates.loc[15:49])
leaving = observed.move_rates.droplevel("destination", axis=1)
migration = fit(ms.RogersCastro, leaving.loc[:84], form="auto")
axes = figures.plot_fits({"mortality": mortality, "fertility": fertility, "migration": migration})

# %% [markdown]
# Judge a fit where your question lives. Ours lives above 60, where Stockholm's retirement peak has
# been found, and where its mortality curve runs about a tenth too high at first and a little low
# past 80. Several fits also have `warnings` about parameters that the data cannot pin down. We can
# bear those, since we shall use the curves and never interpret their parameters.
#
# ## From curves to a model
#
# The counts say nothing of marital status. For that we borrow Rogers and Planck's five profiles,
# and the levels of 1974 from their Table 6.

# %%
levels = ms.datasets.load("rogers_planck/gross_rates").set_index(["event", "state", "destination"])
marital = {
    ("never married", "married"): rogers_planck.curve("first marriage"),
    ("married", "widowed"): rogers_planck.curve("widowhood"),
    ("married", "divorced"): rogers_planck.curve("divorce"),
    ("widowed", "married"): rogers_planck.curve("remarriage of widows"),
    ("divorced", "married"): rogers_planck.curve("remarriage of divorcees"),
}

# %% [markdown]
# Each move needs a profile. A change of status takes its own, whether or not the woman also changes
# region. Migration takes our curve, without the childhood term if she has ever been married.


# %%
def move(origin, destination, level):
    (region, before), (_, after) = origin.split(", "), destination.split(", ")
    if before != after:
        return ms.Transition(marital[before, after], level, youngest=15)
    if before == "never married":
        return ms.Transition(migration[region], level)
    return ms.Transition(migration[region].schedule.replace(a1=0), level, youngest=15)


# %%
deaths = {r: ms.Transition(mortality[r], open_rate=observed.death_rates[r][85]) for r in mortality}
moves = {(j, i): move(j, i, level) for (j, i), level in levels["1974"]["move"].items()}
births = {
    state: ms.Transition(fertility[state.split(", ")[0]], level, youngest=15, below=50)
    for (state, _), level in levels["1974"]["birth"].items()
}

# %% [markdown]
# The last input is the population by status. It is lesson 13's **reconstruction**, and the `note`
# passes that caution on to the model and its runs.

# %%
statuses = ["never married", "married", "widowed", "divorced"]
sweden = ms.Scenario(
    states={"region": observed.states, "status": statuses},
    population=ms.datasets.load("rogers_planck/population_1974_reconstructed"),
    start=1974,
    deaths=deaths,
    births=births,
    moves=moves,
    born_into="never married",
    note="The 1974 population by marital status is reconstructed.",
)

# %% [markdown]
# That is the whole model. Before trusting it, project it with constant rates, beside lesson 15's
# model from the paper's own curves.

# %%
unmarried = [f"Stockholm, {status}" for status in statuses if status != "married"]
runs = {"our curves": sweden.project(50), "the paper's": rogers_planck.scenario(8).project(50)}
constant = pd.DataFrame({name: run.aged(60)[unmarried].sum(axis=1) for name, run in runs.items()})
constant.loc[[1974, 1984, 2004, 2024]].round(-3)

# %% [markdown]
# From 87 thousand women, ours reaches 138 thousand and theirs 134. Keep that gap of 4 thousand as a
# yardstick: it is what the choice of curves is worth.
#
# ## How unsure should we be?
#
# Now the levels must move, and we have to say by how much. We shall give each source of doubt a
# **size**: the standard deviation of the change in its logarithm over ten years. A size of 0.2
# means that a surprise of about 20% in a decade is ordinary.
#
# For mortality there is a record, from the United Nations. We add up the death rates from 60 to 84 in
# every tenth year from 1950 to 2020. The men's matter too, because widowhood is the mortality of
# husbands.

# %%
record = ms.datasets.load("sweden_mx_abridged_decadal_wpp2024").query("60 <= age < 85")
decades = np.log(record.groupby(["year", "sex"]).mx.sum().unstack()).diff().dropna()
decades.agg(["mean", "std"]).round(3)

# %% [markdown]
# Women's mortality fell by about 0.16 a decade, and so steadily that the decades differ by only
# 0.046. Men's fell less, and less evenly. So mortality brings two things, a **trend** and a doubt
# about it, and the trend is much the larger. A projection that left it out would be wrong in a
# known direction.
#
# Fertility has a record too. For marriage, divorce and migration we have none, and take the changes
# that Rogers and Planck thought plausible for one decade: first marriage from 1.38 to 1.14, divorce
# from 0.71 to 0.92, and wives' migration from 1.04 to 1.20.

# %%
tfr = ms.datasets.load("sweden_tfr_1964_2013_gapminder_bokeh").set_index("year").tfr
sizes = {"fertility": np.log(tfr).diff(10).std()}
sizes |= {"mortality": decades.female.std(), "widowhood": decades.male.std()}
ratios = {"marriage": 1.38 / 1.14, "divorce": 0.92 / 0.71, "migration": 1.20 / 1.04}
sizes = pd.Series(sizes | {source: np.log(ratio) for source, ratio in ratios.items()})
sizes.round(2)

# %% [markdown]
# **These sizes are assumptions.** Two rest on seven decades each and one on five, most of which no
# planner of 1974 had seen. Three are a pair of authors' judgement. We shall come back to ask how
# much hangs on them.
#
# A level is multiplied by $e^{z(t)}$, where $z$ is a random walk from 0. That can never be
# negative, and a halving is as likely as a doubling. Variances add, so the yearly step is the size
# over $\sqrt{10}$:
#
# $$ z(t) = z(t-1) + \frac{\text{trend}}{10} + \frac{\text{size}}{\sqrt{10}}\,\varepsilon(t). $$

# %%
trends = {"mortality": decades.female.mean(), "widowhood": decades.male.mean()}


def factor(source, size, seed):
    steps = np.random.default_rng(seed).standard_normal((200, 50))
    return np.exp(np.cumsum(trends.get(source, 0) / 10 + size / 10**0.5 * steps, axis=1))


# %% [markdown]
# Each source gets a seed of its own, which makes it independent of the others. Migration gets two,
# one for each direction. `forecast` takes the sizes by name, and a source that is not named keeps
# to its trend.


# %%
def forecast(migration_seeds=(6, 7), **size):
    def path(source, seed):
        return factor(source, size.get(source, 0), seed)

    moves = {
        ("married", "widowed"): path("widowhood", 3),
        (None, "married"): path("marriage", 4),
        ("married", "divorced"): path("divorce", 5),
        ("Stockholm", "Rest of Sweden"): path("migration", migration_seeds[0]),
        ("Rest of Sweden", "Stockholm"): path("migration", migration_seeds[1]),
    }
    vital = {"fertility_factor": path("fertility", 1), "mortality_factor": path("mortality", 2)}
    run = ms.simulate(sweden.model(), 50, start=1974, move_factors=moves, **vital)
    return run.aged(60, states=unmarried)


# %% alt="Fan chart of Stockholm's unmarried women of 60 and over. From 87 thousand in 1974 the median doubles by 2024, and the fan widens steadily. The dashed line of constant rates runs near its lower edge."
everything = forecast(**sizes)
ax = figures.plot_forecast(everything, constant["our curves"])

# %%
everything.describe().loc[[1984, 2004, 2024]].round(-3)

# %% [markdown]
# The 200 paths say that the number about doubles, to 173 thousand in 2024, and 95% of them lie
# between about 130 and 210 thousand. The standard deviation is 2 thousand after ten years and 22
# thousand after fifty, five times our yardstick. The trends alone add 35 thousand, so that the
# projection with constant rates ends near the bottom of the fan.
#
# Is so large a trend believable? We have no later count by status, but we do have one of all
# Swedish women of 60 and over. Here the two trends are applied to the scenario as plain paths.

# %%
falling = {s: pd.Series(factor(s, 0, seed=0)[0], range(1974, 2024)) for s in trends}
widowhood = {("married", "widowed"): falling["widowhood"]}
runs["with trends"] = sweden.scaled(deaths=falling["mortality"], moves=widowhood).project(50)
counted = ms.datasets.load("sweden_pop_5yr_wpp2024").query("year == 2020 and sex == 'female'")
older = {name: run.aged(60).loc[2020].sum() for name, run in runs.items()}
pd.Series(older | {"UN estimate": counted.query("age >= 60").population.sum()}).round(-4)

# %% [markdown]
# Constant rates give 1.10 million in 2020, and the trends 1.39 million, as the United Nations does.
# This is no triumph of forecasting, since the trends came from those very years. The close hit is
# partly luck, too: we have no immigrants, and we lower mortality past 85 faster than it really
# fell. But it shows that constant rates would have missed one in five of these women.
#
# ## One doubt at a time
#
# To share out the fan's width, let one source wander while the others keep to their trends.
# **Predict first.** Fertility ruled lessons 19 and 20, and it has one of the largest sizes here.
# Where will it rank? And will the order be the same in 1984 as in 2024?

# %%
alone = {source: forecast(**{source: size}) for source, size in sizes.items()}
spreads = pd.DataFrame({source: women.std() for source, women in alone.items()})
spreads.loc[[1984, 2004, 2024]].round(-2)

# %% [markdown]
# Fertility comes last, with a standard deviation of zero. Every woman who is 60 by 2024 was at
# least ten in 1974. No birth rate can touch her, however wild. That gives us a check as well: in
# this run every path must be the scenario with trends, which was projected by quite another route.

# %%
with_trends = runs["with trends"].aged(60)[unmarried].sum(axis=1)
assert np.allclose(alone["fertility"].to_numpy(), with_trends)

# %% alt="Left: the standard deviation due to each source from 1974 to 2024. Widowhood leads at first, four lines cross near 2000, and migration ends far ahead. Right: shares of the variance, in which migration's grows to about half while widowhood's shrinks."
axes = figures.plot_sources(spreads)

# %% [markdown]
# The answer depends on the horizon. For the first twenty years **widowhood** leads, with mortality
# next. The women who will soon be old already have their homes and their husbands, and what remains
# open is who dies first. Around 2000 four sources are level. With 200 paths each standard deviation
# is uncertain by about 5%, so do not try to rank them there. By 2024 **migration** is well ahead,
# with 17 thousand women and half the variance, and divorce is second with 11 thousand.
#
# The age profiles explain the change. People marry, divorce and move mostly in their twenties and
# thirties, and it takes decades for those women to reach 60. Marriage, the earliest of these
# events, is the last to show.
#
# Shares of variance make sense only if the doubts add as squares. They should, nearly, if they are
# independent and each acts in proportion. We can check against the run with everything random.

# %%
added = np.sqrt((spreads**2).sum(axis=1))
pd.DataFrame({"added as squares": added, "all at once": everything.std()}).loc[2024].round(-3)

# %% [markdown]
# The parts add up to 23 thousand and the whole is 22, which agree within the Monte Carlo error.
#
# ## How much hangs on the sizes?
#
# Each standard deviation is a product of two things. One is the size, which we assumed. The other
# is the **leverage** of that source on our women, which comes from the model. Divide the first out,
# and we have what each source would do if all had the size 0.1.

# %%
leverage = 0.1 * spreads / sizes
leverage.loc[[1984, 2004, 2024]].round(-2)

# %% [markdown]
# Size for size, **mortality** leads at every horizon. It lost the race only because we gave it the
# smallest size, on the strength of seven steady decades. Divorce is the opposite case: little
# leverage, and the largest size. If a standard deviation is proportional to its size, we can say
# how wrong each assumption would have to be to change the winner.

# %%
to_lead = sizes * spreads.loc[2024].max() / spreads.loc[2024].drop("fertility")
pd.DataFrame({"assumed": sizes, "needed to lead in 2024": to_lead}).dropna().round(2)

# %% [markdown]
# Marriage would need more than twice its size, and widowhood three times. Divorce would need half
# as much again, which is easy to believe of a size that rests on one judgement. Mortality would
# need 0.11. That is less than its trend of 0.16, so a planner who could not say whether the decline
# would go on or stop should put mortality first.
#
# One assumption is still hidden, and it is not a size. We let the flows out of Stockholm and into
# it wander independently. Suppose instead that people become more or less mobile in both directions
# at once. Giving both the same seed does that. The next cell tries it, and tests our proportional
# rule on mortality.

# %%
others = {
    "migration, both ways together": forecast((6, 6), migration=sizes["migration"]),
    "mortality, at the size needed": forecast(mortality=to_lead["mortality"]),
}
pd.Series({name: women.std()[2024] for name, women in others.items()}).round(-2)

# %% [markdown]
# The rule holds: at the size needed, mortality gives 16,700, against migration's 16,900. But when
# the two flows move together, migration falls to 4,600, from first place to fifth. More leavers are
# then offset by more arrivals. What matters is the *balance* of the flows, and an assumption that
# we made without a word counted for more than any size. Stockholm's pull on the country may well
# change, so independence is defensible. It has to be defended, though.
#
# ## What to tell the city
#
# For the next twenty years, study the deaths of husbands and wives, though the doubt is then small.
# For 2024, study the balance of migration, and then divorce, provided that you trust mortality to
# go on falling. If you do not, study mortality. Spend nothing on fertility. How did your own choice
# fare?
#
# Say also what the fan leaves out. It has no migrants from abroad, no change in the age profiles,
# and no error in the reconstructed start. All statuses die alike. And "unmarried" is a legal state:
# if couples stop marrying but still live together, the number will rise without one more woman
# living alone. A fan shows the doubts that were put in, and no others.
#
# ## Summary
#
# - One line of work runs from counts through curves and a model to a range of futures.
# - Put known trends in first. Here they move the answer by more than a standard deviation.
# - A source's importance is its size times its leverage. The size is assumed, so say what would change
#   the ranking.
# - The answer depends on the question, on the horizon, and on which levels move together.
#
# ## Exercises
#
# Give numbers to at least three significant digits.
#
# **1. Fertility's turn.** Suppose that we ran on past 2024. What is the first year in which random
# fertility would change the number of women of 60 and over? The first random births are those of
# the step from 1974 to 1975.

# %%
answer = None
check("capstone.first_year_of_fertility", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 1975 + 60
# ```
#
# Those babies are aged 0 in 1975, and 60 in 2035. Ask instead for these women's *share* of the
# city, and fertility matters from the first year, through the denominator.
#
# </details>

# %% [markdown]
# **2. The worth of a study.** Three sources have standard deviations of 12, 8 and 6 thousand women,
# and are independent. A perfect study removes the second altogether. By what fraction does the
# standard deviation of the total fall? Guess before you work it out.

# %%
answer = None
check("capstone.worth_of_a_study", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# answer = 1 - np.hypot(12, 6) / np.sqrt(12**2 + 8**2 + 6**2)
# ```
#
# By 0.141, from 15.6 to 13.4 thousand. Perfect knowledge of the runner-up buys a seventh. Removing
# the leader would buy more than a third, which is why the ranking is worth finding.
#
# </details>

# %% [markdown]
# **3. Husbands and wives.** We kept mortality and widowhood independent, but one medical advance
# might serve both sexes. Make them move together: pass the same `factor("both", 0.1, seed=1)` to
# `ms.simulate` as the `mortality_factor` and for the move `("married", "widowed")`. Is the number
# in 2024 "more" or "less" uncertain than if that factor acts on mortality alone? Reason first.

# %%
answer = None
check("capstone.husbands_and_wives", answer)

# %% [markdown] tags=["solution"]
# <details><summary>Solution</summary>
#
# ```python
# def doubt(moves):
#     run = ms.simulate(sweden.model(), 50, mortality_factor=shared, move_factors=moves)
#     return run.aged(60, states=unmarried).std()[50]
#
#
# shared = factor("both", 0.1, seed=1)[:50]
# answer = "less" if doubt({("married", "widowed"): shared}) < doubt({}) else "more"
# ```
#
# Less, by two fifths, and fifty paths are enough to see it. When women live longer there are
# more old widows, and when their husbands do there are fewer. Adding a source of doubt can narrow a
# fan, if it moves with another and pulls against it.
#
# </details>

# %% [markdown]
# ---
# Previous: [20. Autoregressive migration](20-autoregressive-migration.ipynb) · [Course map](00-start.ipynb) · Next: [22. Your own data](22-your-own-data.ipynb)
