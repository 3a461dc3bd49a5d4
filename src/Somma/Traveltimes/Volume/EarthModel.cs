using Somma.Models;

namespace Somma.Traveltimes.Volume;

/// <summary>A velocity model as its file gives it: east and north are degrees of longitude and latitude if <paramref name="Geographic"/>.</summary>
internal sealed record EarthModel(VelocityVolume Volume, bool Geographic = false);
