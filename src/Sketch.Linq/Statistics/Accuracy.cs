namespace Sketch.Linq.Statistics;

/// <summary>A checked promise: miss by more than <see cref="Epsilon"/> at most <see cref="Delta"/> of the time.</summary>
internal readonly record struct Accuracy
{
    public Accuracy(double epsilon, double delta)
    {
        if (!IsFraction(epsilon))
        {
            Refuse(nameof(epsilon), epsilon, "the relative error", "0.01 for ±1%");
        }

        Epsilon = epsilon;
        Delta = CheckDelta(delta);
    }

    public double Epsilon { get; }

    public double Delta { get; }

    public double Confidence => ConfidenceAt(Delta);

    /// <summary>1 - delta, but never rounded up to the certainty that only a count has.</summary>
    public static double ConfidenceAt(double delta) => Math.Min(1 - delta, 0.9999999999999999);

    public static bool IsFraction(double value) => value is > 0 and < 1;

    public static double CheckDelta(double delta)
    {
        if (!IsFraction(delta))
        {
            Refuse(nameof(delta), delta, "the chance of a miss", "0.01 for 99% confidence");
        }

        return delta;
    }

    /// <summary>The true values from which <paramref name="value"/> is at most epsilon away.</summary>
    public Estimate Around(double value) => new(value, value / (1 + Epsilon), value / (1 - Epsilon), Confidence);

    public override string ToString() => FormattableString.Invariant($"epsilon {Epsilon} and delta {Delta}");

    [DoesNotReturn]
    private static void Refuse(string name, double value, string meaning, string example) =>
        throw new ArgumentOutOfRangeException(
            name, value, $"{name} is {meaning}, and must be above 0 and below 1. For example, pass {example}.");
}
