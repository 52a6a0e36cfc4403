using System.Globalization;

namespace Sketch.Linq.Measures;

/// <summary>Refuses at the user's call a window that could run out of memory later, and says what would fit.</summary>
internal static class WindowCheck
{
    /// <summary>Checks the window of a query. The most items in a step are infinite for windows by time.</summary>
    public static void RequireFit<TSource, TValue>(
        Measure<TSource, TValue> measure, WindowSize window, double itemsPerStep = double.PositiveInfinity) =>
        RequireFit(
            measure.Traits,
            window,
            steps => measure.CostOf(new(steps, itemsPerStep * window.Steps / steps), window.OpenSteps),
            ofFullSteps: measure.CostOf(new(window.Steps), window.OpenSteps));

    /// <summary>Checks a window whose memory, for a number of closed steps, is what <paramref name="costOf"/> gives.</summary>
    /// <remarks><paramref name="ofFullSteps"/> is the memory with any number of items. Only that goes with the accuracy.</remarks>
    public static void RequireFit(Traits traits, WindowSize window, Func<int, WindowCost> costOf, WindowCost? ofFullSteps = null)
    {
        if (window.Steps > 1)
        {
            traits.RequireMerging("A sliding window combines the states of its steps", "Leave out step, for tumbling windows.");
        }

        // A whole state for each step is what a tumbling window takes, and up to 10,000 steps that count has always been enough.
        if ((window.Steps <= 10_000 && (double)traits.MaxBytes * (window.Steps + window.OpenSteps) <= WindowSize.MaxBytes)
            || costOf(window.Steps) is not { Bytes: > WindowSize.MaxBytes } cost)
        {
            return;
        }

        int steps = (int)Bisection.Edge(good: 0, bad: window.Steps, steps => costOf((int)Math.Ceiling(steps)).Bytes <= WindowSize.MaxBytes);
        string byStep = steps > 1 ? string.Create(CultureInfo.InvariantCulture, $"a longer step, so that it has at most {steps - 1:N0}")
            : window.OpenSteps > 1 ? "a longer step or a shorter allowed lateness"
            : "a coarser accuracy";
        WindowCost full = ofFullSteps ?? cost;
        string byDial = full.Dial is Dial dial && dial.ValueWithin(WindowSize.MaxBytes - (full.Bytes - dial.Bytes)) is double value
            ? FormattableString.Invariant($"{dial.Name}: {value:0.############} in place of {dial.Value:0.############}, or ")
            : "";

        // No single parameter is at fault: it is the window and the accuracy together.
        throw new ArgumentOutOfRangeException(paramName: null, string.Create(
            CultureInfo.InvariantCulture,
            $"This window of {window.Steps:N0} steps can grow to {MemoryLimit.Describe(cost.Bytes)}, and the limit is " +
            $"{MemoryLimit.Describe(WindowSize.MaxBytes)}. Use {byDial}{byStep}."));
    }
}
