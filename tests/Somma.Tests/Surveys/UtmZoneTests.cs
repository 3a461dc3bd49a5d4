using Somma.Surveys;

namespace Somma.Tests.Surveys;

public class UtmZoneTests
{
    /// <summary>The eastings and northings are PROJ's.</summary>
    [Theory]
    [InlineData(32633, 40.821, 17.9, 744568.4456, 4522934.5135)]
    [InlineData(32721, -62.43, -58.4, 427711.4644, 3077132.9856)]
    [InlineData(32601, 5, 179.5, 111770.3291, 553698.7478)]
    public void Both_ways_agree_with_PROJ(int code, double latitude, double longitude, double east, double north)
    {
        var zone = UtmZone.OfCode(code)!;

        var onMap = zone.ToMap(latitude, longitude);
        var onGlobe = zone.ToGeographic(east, north);

        Assert.InRange(double.Hypot(onMap.East - east, onMap.North - north), 0, 1e-3);
        Assert.Equal(latitude, onGlobe.Latitude, 1e-8);
        Assert.Equal(0, Math.IEEERemainder(onGlobe.Longitude - longitude, 360), 1e-8);
    }
}
