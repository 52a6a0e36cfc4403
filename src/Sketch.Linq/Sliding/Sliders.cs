namespace Sketch.Linq.Sliding;

/// <summary>Says how each kind of sketch slides, and how much memory that can take.</summary>
internal static class Sliders
{
    /// <summary>What a window keeps for each step beside its items, with the spare room of its lists.</summary>
    public const int BytesPerStep = 160;

    /// <returns>Null for a sketch that can only be merged, and so needs a <see cref="TwoStacksWindow{TSource, TValue}"/>.</returns>
    public static Slider<TSketch>? For<TSketch>(ISketchPlan<TSketch> plan) => (Slider<TSketch>?)(plan switch
    {
        DistinctPlan distinct => new DistinctSlider(distinct),
        SetPlan set => new SetSlider(set),
        F2Plan f2 => For(f2),
        NetDistinctPlan net => new WeightSlider<NetDistinctCounter, CellGrid>(net, net.ExactLimit, Codecs.Of(net)),
        QuantilePlan quantiles => new QuantileSlider(quantiles),
        ProfilePlan profile => new ProfileSlider(profile),
        _ => (object?)null,
    });

    public static WeightSlider<F2Counter, SignSketch> For(F2Plan plan) => new(plan, plan.ExactLimit, Codecs.Of(plan));

    /// <summary>The most that the closed steps of a window can take.</summary>
    public static WindowCost CostOf<TSketch>(ISketchPlan<TSketch> plan, WindowLoad load) => plan switch
    {
        // A register has a stamp for each value. Up to 2^44 keys, those are 140 times its size. Big steps and recent keys come on top.
        DistinctPlan distinct => WindowCost.OfEpsilon(
            Math.Min(400.0 * plan.MaxBytes, (100.0 * plan.MaxBytes) + (100 * load.Items)), distinct.Accuracy.Epsilon),
        SetPlan set => WindowCost.OfEpsilon(80 * load.SampleEntries(set.Capacity), set.Accuracy.Epsilon),
        F2Plan f2 => WindowCost.OfEpsilon(load.Subtracting(1.25 * plan.MaxBytes, 18, f2.ExactLimit), f2.Accuracy.Epsilon),
        NetDistinctPlan net => WindowCost.OfEpsilon(load.Subtracting(plan.MaxBytes, 18, net.ExactLimit), net.Accuracy.Epsilon),
        QuantilePlan quantiles => WindowCost.OfEpsilon(load.Subtracting(1.5 * plan.MaxBytes, bytesPerItem: 12), quantiles.Epsilon, 1),
        ProfilePlan profile => CostOf(profile.Distinct, load).And(CostOf(profile.F2, load)),
        _ => new(load.TwoStacks(plan.MaxBytes)),
    };
}
