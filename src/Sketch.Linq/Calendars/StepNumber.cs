namespace Sketch.Linq.Calendars;

/// <summary>Steps are numbered by a <see cref="long"/>, which is negative before a grid's origin.</summary>
internal static class StepNumber
{
    /// <summary>Stands for no step. It sorts before every real step, and stored states hold this very value.</summary>
    public const long None = long.MinValue;
}
