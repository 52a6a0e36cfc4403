namespace Sketch.Linq.Sliding;

/// <summary>How much a sliding window has to hold.</summary>
/// <param name="Steps">The closed steps in it.</param>
/// <param name="ItemsPerStep">The most items in a step, which is infinite for windows by time.</param>
/// <param name="IsLive">Whether the window is a live object's, which keeps a state for each step.</param>
internal readonly record struct WindowLoad(int Steps, double ItemsPerStep = double.PositiveInfinity, bool IsLive = false)
{
    public double Items => Steps * ItemsPerStep;

    /// <summary>A live object has a state for each step, a total for each 16 of those, and so on up.</summary>
    public double LiveStates => Steps * 16 / 15.0;

    /// <summary>For live samples that drop repeats. Each level has 16 recent ones, and its older ones fill 48 samples at most.</summary>
    public double Thinned(double bytesEach) => 1.1 * bytesEach * Math.Min(LiveStates, 64 * Math.Ceiling(Math.Log(Steps + 1, 16)));

    public double TwoStacks(double bytesPerState) => (Steps + 4) * (bytesPerState + Sliders.BytesPerStep);

    /// <summary>Each step has a list of its items or a sketch. The totals and the list of recent keys take up to 24 sketches.</summary>
    public double Subtracting(double bytesPerSketch, int bytesPerItem, double mostListed = double.PositiveInfinity)
    {
        double bytesOfItems = ItemsPerStep > mostListed ? bytesPerSketch : Math.Min(bytesPerSketch, ItemsPerStep * bytesPerItem);
        return (Steps * (Sliders.BytesPerStep + bytesOfItems)) + (24 * bytesPerSketch);
    }

    /// <summary>A sliding sample of k out of n keys keeps about k · (1 + ln(n / k)) of them. We allow for n / k up to 10^10.</summary>
    public double SampleEntries(int size) => Math.Min(Steps * Math.Min(ItemsPerStep, size + 1.0), 24.0 * size) + size;
}

/// <summary>The memory that a window can take, and the user's argument that has the largest share in it.</summary>
internal readonly record struct WindowCost(double Bytes, Dial? Dial = null)
{
    /// <summary>For a part whose memory goes with 1 / epsilon^power.</summary>
    public static WindowCost OfEpsilon(double bytes, double epsilon, int power = 2) => new(bytes, new("epsilon", epsilon, -power, bytes));

    public static WindowCost OfSamples(double bytes, int samples) => new(bytes, new("samples", samples, 1, bytes));

    public WindowCost And(WindowCost other) => new(Bytes + other.Bytes, other.Dial?.Bytes > (Dial?.Bytes ?? 0) ? other.Dial : Dial);

    /// <summary>Adds the steps that are still open, each of which has the state of this part.</summary>
    public WindowCost WithOpen(double bytes) => new(Bytes + bytes, Dial is null ? null : Dial with { Bytes = Dial.Bytes + bytes });
}

/// <summary>An argument of a measure. The <paramref name="Bytes"/> that depend on it go with its value to the given power.</summary>
internal sealed record Dial(string Name, double Value, int Power, double Bytes)
{
    /// <summary>Gives a round value at which the part takes no more than so many bytes, or null if there is none.</summary>
    public double? ValueWithin(double bytes)
    {
        // Sketches are sized in powers of two, so we aim at half. Some stop shrinking beyond an epsilon of 0.2.
        double value = Value * Math.Pow(bytes / Bytes / 2, 1.0 / Power);
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)));
        value = Math.Round(unit * (Power > 0 ? Math.Floor(value / unit) : Math.Ceiling(value / unit)), 12);
        return bytes > 0 && (Power > 0 ? value >= 1 : value <= 0.2) ? value : null;
    }
}
